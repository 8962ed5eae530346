"""Korean, Japanese and Chinese code pages, told apart by how usual the characters come out.

General detectors need running text. A table may have only a few such words, among many digits and Latin names.
"""

import re
from itertools import islice

_USUAL_SYLLABLES = (
    "가각간감강개객거건검게격견결경계고곡공과관광교구국군권규그근글금급기길김나날남내너네년노농뉴는능니다단달담당대더"
    "데도독동두드등디라란람랑래량러레력련령로록론료루류르른를리린림마만말망매머메면명모목무문물미민바박반발방배백버번"
    "법베변별보복본부북분불브블비사산삼상새색생서석선설성세센션소속송수순스습승시식신실심아안알암압앙애액야약양어언업"
    "없에여역연영예오온완외요용우운울원월위유육율으은을음의이인일임입자작잔장재저적전점접정제조종좌주준중증지직진질집"
    "차착창척천철청체초총최추축출충측치카캐커컨케코크킹타탄탈태택탱터테토톤통투트특티파판퍼페평포표풍프플피필하학한할"
    "함합항해행허험현협형호홍화확환활황회획효후흥희히"
)
_USUAL_HAN = (
    "一二三四五六七八九十年月日分秒名号號船舶港入出到抵靠泊位离離开開始完了结結束时時间間刻期着岸壁码碼头頭货貨物种種"
    "类類重量吨噸数數长長度吃水深高低潮航次线線国國籍公司代理装裝卸作业業状狀态態计計划劃予定实實際际进進锚錨地区區东"
    "東西南北中大小上下海洋山川丸第新天津青岛島宁波广州台基隆雄京横浜神戸阪古屋番先前後后目的总總集箱油木石金平安和"
)
_PAGES = {
    # A page's commoner characters lie in one range of codes. Where pages tie, the one in wider use weighs more.
    "cp949": (b"\xb0\xa1", b"\xc8\xfe", 0.5),
    "gb18030": (b"\xb0\xa1", b"\xd7\xf9", 0.72),
    "cp932": (b"\x88\x9f", b"\x98\x72", 0.72),
    "cp950": (b"\xa4\x40", b"\xc6\x7e", 0.7),
    "euc_jp": (b"\xb0\xa1", b"\xcf\xd3", 0.68),
}
_CONVINCING = 0.62
_WORDS = 500


def east_asian_page(sample: bytes) -> str | None:
    pieces = dict.fromkeys(re.split(rb"[\x00-\x2f:;]+", sample))
    words = list(islice((piece for piece in pieces if not piece.isascii() and len(piece) < 2000), _WORDS))
    scores = {page: _score(words, page) for page in _PAGES}
    best = max(scores, key=lambda page: scores[page])
    return best if scores[best] >= _CONVINCING else None


def _score(words: list[bytes], page: str) -> float:
    weights = []
    for word in words:
        text = word.decode(page, errors="replace")
        for run in re.finditer(r"[^\x00-\x7f]+", text):
            # An accent and the letter after it also make a character, but inside a Latin word.
            around = text[max(run.start() - 1, 0) : run.start()] + text[run.end() : run.end() + 1]
            is_accent = len(run[0]) == 1 and any(map(str.isalpha, around))
            weights += [0.0] if is_accent else [_weight(char, page) for char in run[0]]
    return sum(weights) / len(weights) if len(weights) > 1 else 0.0


def _weight(char: str, page: str) -> float:
    first, last, weight = _PAGES[page]
    if char == "\ufffd":
        return -3.0
    if "\u3041" <= char <= "\u30fc":
        return 1.0 if page in ("cp932", "euc_jp") else 0.0
    if char in (_USUAL_SYLLABLES if page == "cp949" else _USUAL_HAN):
        return 1.0
    if "\u3000" <= char <= "\u301f" or "\uff01" <= char <= "\uff5e":
        return 0.7
    if "\uff66" <= char <= "\uff9f":  # Half-width kana are single bytes, which most other text also decodes to.
        return 0.45
    code = char.encode(page, errors="replace")
    return weight if len(code) == 2 and first <= code <= last and (code[1] > 0xA0 or page in ("cp932", "cp950")) else 0
