"""Draws a run folder's four pictures with Matplotlib, from its numbers, and prints the median time in seconds."""

import json
import statistics
import sys
import tempfile
import time
from pathlib import Path

import matplotlib
import numpy as np

matplotlib.use("Agg")
import matplotlib.pyplot as plt

DPI = 300
REPEATS = 9


def pixels(png):
    height, width, _ = plt.imread(png).shape
    return width, height


def draw_fit(curve, size, target):
    figure, (top, bottom) = plt.subplots(2, sharex=True, height_ratios=[3, 1], figsize=np.divide(size, DPI))
    top.semilogy(curve["Time"], curve["Counts"], ".", markersize=2, label="Counts")
    for name in curve.dtype.names:
        if name in ("Fit", "Background", "Source") or name.startswith("Component"):
            top.semilogy(curve["Time"], curve[name], linewidth=1, label=name)
    top.set(ylabel="Counts", ylim=(curve["Background"].min() / 10, None), title="generic")
    top.legend()
    bottom.plot(curve["Time"], curve["Residual"], ".", markersize=2)
    bottom.set(xlabel="Time (ns)", ylabel="Residual")
    figure.savefig(target / "fit.png", dpi=DPI)
    figure.savefig(target / "fit.pdf")
    plt.close(figure)


def draw_matrix(name, matrix, size, target):
    names, values = matrix["names"], np.array(matrix["values"])
    figure, axes = plt.subplots(figsize=np.divide(size, DPI))
    figure.colorbar(axes.imshow(values, cmap="RdBu_r"))
    for (row, column), value in np.ndenumerate(values):
        axes.text(column, row, f"{value:.2g}", ha="center", va="center", fontsize=5)
    axes.set_xticks(range(len(names)), names, rotation=45, ha="right", fontsize=5)
    axes.set_yticks(range(len(names)), names, fontsize=5)
    axes.set_title(name)
    figure.savefig(target / f"{name}.png", dpi=DPI)
    plt.close(figure)


def main(folder):
    curve = np.genfromtxt(folder / "curve.csv", delimiter=",", names=True)
    matrices = {name: json.loads((folder / f"{name}.json").read_text()) for name in ("covariance", "correlation")}
    sizes = {name: pixels(folder / f"{name}.png") for name in ("fit", *matrices)}
    seconds = []
    with tempfile.TemporaryDirectory() as target:
        for _ in range(REPEATS):
            began = time.perf_counter()
            draw_fit(curve, sizes["fit"], Path(target))
            for name, matrix in matrices.items():
                draw_matrix(name, matrix, sizes[name], Path(target))
            seconds.append(time.perf_counter() - began)
    print(statistics.median(seconds))


main(Path(sys.argv[1]))
