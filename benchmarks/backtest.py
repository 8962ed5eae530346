"""The backtest on eight Brazilian terminals, cargo calls only, as a Markdown table."""

import argparse

import numpy as np

from measure import Figure, data, show
from portcall.scenarios import read_log
from portcall.sim import backtest

TERMINALS = ("BRES003", "BRES004", "BRIBB", "BRMA002", "BRPA001", "BRRJ016", "BRRJ023", "BRSC011")


def figures(split="2023-01-01", tell=lambda row: None):
    file = data("calls/antaq-eight-terminals-2019-2024.zip")
    tell("| Terminal | Berths | Observed | Predicted (90% range) | Error | Past mean | Textbook |\n" + "|---" * 7 + "|")
    errors, covered = [], 0
    for terminal in TERMINALS:
        found = backtest(read_log(file, where={"CDTUP": terminal, "Tipo de Operação": "Movimentação da Carga"}), split)
        truth, past, textbook, plain = (found[f"{k}_mean_wait_h"] for k in ("observed", "past", "textbook", "plain"))
        mean, low, high = found["predicted_mean_wait_h"].values()
        errors.append([mean / truth - 1, past / truth - 1, textbook / truth - 1, mean / plain - 1])
        covered += low <= truth <= high
        tell(
            f"| `{terminal}` | {found['berths']} | {truth:.1f} | {mean:.1f} ({low:.0f} to {high:.0f}) "
            f"| {errors[-1][0]:+.0%} | {past:.1f} | {textbook:.1f} |"
        )
    model, past, textbook, plain = np.median(np.abs(errors), axis=0)
    yield Figure(
        "Median error of the predicted mean wait, at eight terminals",
        f"{model:.1%} ({plain:.1%} on the plain reading); {covered} within the 90% range",
        f"past mean {past:.0%}, textbook queue {textbook:.0%}",
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--split", default="2023-01-01")
    show(list(figures(parser.parse_args().split, print)))
