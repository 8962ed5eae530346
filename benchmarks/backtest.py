"""The backtest on eight Brazilian terminals, cargo calls only, as a Markdown table. Needs PORTCALL_DATA."""

import argparse
import os
from pathlib import Path

import numpy as np

from portcall.scenarios import read_log
from portcall.sim import backtest

TERMINALS = ("BRES003", "BRES004", "BRIBB", "BRMA002", "BRPA001", "BRRJ016", "BRRJ023", "BRSC011")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--split", default="2023-01-01")
    split = parser.parse_args().split
    file = Path(os.environ["PORTCALL_DATA"]) / "calls/antaq-eight-terminals-2019-2024.zip"
    print(
        "| Terminal | Berths | Observed | Predicted (90% range) | Error | Past mean | Textbook |\n" + "|---" * 7 + "|"
    )
    errors, covered = [], 0
    for terminal in TERMINALS:
        found = backtest(read_log(file, where={"CDTUP": terminal, "Tipo de Operação": "Movimentação da Carga"}), split)
        truth, past, textbook, plain = (found[f"{k}_mean_wait_h"] for k in ("observed", "past", "textbook", "plain"))
        mean, low, high = found["predicted_mean_wait_h"].values()
        errors.append([mean / truth - 1, past / truth - 1, textbook / truth - 1, mean / plain - 1])
        covered += low <= truth <= high
        print(
            f"| `{terminal}` | {found['berths']} | {truth:.1f} | {mean:.1f} ({low:.0f} to {high:.0f}) "
            f"| {errors[-1][0]:+.0%} | {past:.1f} | {textbook:.1f} |"
        )
    model, past, textbook, plain = np.median(np.abs(errors), axis=0)
    print(f"\nmedian error: model {model:.1%}, past mean {past:.1%}, textbook {textbook:.1%}; {covered} of 8 in range")
    print(f"against the plain reading, the model's is {plain:.1%}")


if __name__ == "__main__":
    main()
