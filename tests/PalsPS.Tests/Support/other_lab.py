#!/usr/bin/python3
"""Writes virtual laboratories whose flaws are of other kinds than those of the reference data's generator.

    other_lab.py FOLDER [--count 40] [--seed 1]

The files and truth.json have that generator's layout. The spectrometers have wide wings, a pedestal from pile-up,
a background that steps at the peak, and a converter whose channels grow wider along its range.
"""
import argparse
import json
from pathlib import Path

import numpy as np
from scipy import signal, stats

KINDS = ["metal", "semiconductor", "polymer", "porous"]
FWHM_PER_SIGMA = 2.3548
# In ns: the step of the grid that the shapes are computed on, and how far the resolution reaches to either side.
STEP = 0.002
REACH = 8


def sample_at(kind, u, x):
    """Rows of lifetime, intensity and log-normal width. u holds the material's numbers, and x runs from 0 to 1."""
    if kind in ("metal", "semiconductor"):
        bulk = 0.1 + 0.07 * u[0] if kind == "metal" else 0.16 + 0.08 * u[0]
        defect = bulk * (1.55 + 0.6 * u[1] if kind == "metal" else 1.3 + 0.3 * u[1])
        kappa = (1 + 2 * u[2]) * (1 + 5 * x)
        first = 1 / (1 / bulk + kappa)
        trapped = kappa / (1 / first - 1 / defect)
        return [(first, 1 - trapped, 0), (defect, trapped, 0)]
    free = 0.33 + 0.12 * u[0]
    ortho = 1.5 + 1.2 * u[1]
    if kind == "polymer":
        share = 0.12 + 0.2 * u[2]
        tau = ortho * (1 + 0.2 * x)
        return [(0.125, share / 3, 0), (free, 1 - 4 * share / 3, 0), (tau, share, 0.15 * tau)]
    pore = (15 + 50 * u[2]) * (1 + 0.2 * x)
    return [(0.125, 0.12, 0), (free, 0.58, 0), (ortho, 0.1, 0), (pore, 0.2, 0)]


class Spectrometer:
    def __init__(self, rng, kind):
        self.rng = rng
        self.channels = 8192 if kind == "porous" else 4096
        self.width = 0.05 if kind == "porous" else float(rng.choice([0.008, 0.0125, 0.02]))
        self.zero = rng.uniform(0.07, 0.15) * self.channels * self.width
        self.fwhm = rng.uniform(0.25, 0.35) if kind == "porous" else rng.uniform(0.17, 0.3)
        self.counts = int(10 ** rng.uniform(6.2, 6.8))
        self.noise = rng.uniform(2e-4, 1e-3) * self.counts * self.width
        # The jitter follows Student's distribution, whose wings are wider the fewer degrees of freedom it has.
        self.degrees = rng.uniform(10, 40)
        self.pedestal = rng.uniform(0, 1e-3)
        self.pedestal_width = rng.uniform(0.4, 1.5)
        self.step = rng.uniform(-0.05, 0.05)
        self.stretch = rng.uniform(-0.005, 0.005)

    def resolution(self):
        times = np.arange(-round(REACH / STEP), round(REACH / STEP) + 1) * STEP
        core = stats.t.pdf(times, self.degrees, scale=self.fwhm / FWHM_PER_SIGMA)
        shape = (1 - self.pedestal) * core + self.pedestal * stats.norm.pdf(times, scale=self.pedestal_width)
        return shape / shape.sum()

    def measure(self, components):
        span = self.channels * self.width
        times = np.arange(-round(REACH / STEP), round((span + REACH) / STEP)) * STEP
        survivors = sum(share * surviving(times, tau, sigma) for tau, share, sigma in components)
        survivors = 1 - signal.fftconvolve(1 - survivors, self.resolution(), "same")

        edges = np.arange(self.channels + 1) * self.width - self.zero - self.rng.normal(0, 0.005)
        edges *= 1 + self.stretch * edges / span
        background = self.noise * (1 + self.step * (edges[1:] > 0)) * np.diff(edges) / self.width
        annihilations = -self.counts * np.diff(np.interp(edges, times, survivors))
        return self.rng.poisson(np.maximum(annihilations, 0) + background)


def surviving(times, tau, sigma):
    """The share of a component that is left at each time. Its lifetimes are 25 quantiles of a log-normal."""
    spread = np.sqrt(np.log1p((sigma / tau) ** 2))
    lifetimes = np.exp(spread * stats.norm.ppf((np.arange(25) + 0.5) / 25)) if sigma else np.ones(1)
    lifetimes *= tau / lifetimes.mean()
    return np.mean([np.exp(-np.maximum(times, 0) / lifetime) for lifetime in lifetimes], axis=0)


def write_laboratory(folder, kind, rng):
    spectrometer = Spectrometer(rng, kind)
    fraction = rng.uniform(0.07, 0.18)
    salt = rng.uniform(0.01, 0.05)
    source = dict(fraction=fraction, tau=[0.382, rng.uniform(1.5, 2.8)], intensity=[1 - salt, salt])
    in_source = [(tau, fraction * share, 0) for tau, share in zip(source["tau"], source["intensity"])]

    def write(name, components):
        in_sample = [(tau, (1 - fraction) * share, sigma) for tau, share, sigma in components]
        lines = [name, spectrometer.width, 0, round(spectrometer.fwhm, 2), *spectrometer.measure(in_sample + in_source)]
        (folder / f"{name}.dat").write_text("".join(f"{line}\n" for line in lines))
        return dict(
            name=name,
            mean=sum(tau * share for tau, share, _ in components),
            components=[dict(tau=tau, intensity=share, sigma=sigma) for tau, share, sigma in components],
        )

    folder.mkdir(parents=True, exist_ok=True)
    material = rng.random(3)
    samples = [write(f"sample{n + 1}", sample_at(kind, material, x)) for n, x in enumerate(np.linspace(0, 1, 4))]
    truth = dict(kind=kind, source=source, reference=write("silicon", [(0.218, 1, 0)]), samples=samples)
    (folder / "truth.json").write_text(json.dumps(truth, indent=1))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=40)
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    for n in range(given.count):
        kind = KINDS[n % len(KINDS)]
        write_laboratory(given.folder / f"{n:03}-{kind}", kind, np.random.default_rng([given.seed, n]))
