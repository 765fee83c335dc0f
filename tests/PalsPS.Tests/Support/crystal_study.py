#!/usr/bin/python3
"""Writes virtual studies of irradiated crystals, some of which form a little positronium at their surfaces.

    crystal_study.py FOLDER BASELINE [--count 24] [--seed 1]

BASELINE is the folder of the reference data's generators, whose spectrometers and layout these studies have.
Each dose is measured on a new set-up. The range ends after 7 to 25 ns, so a long lifetime is hard to tell from the
background. In every third study that background falls, and every second source is salt without a foil.
"""
import argparse
import importlib
import json
import sys
from pathlib import Path

import numpy as np
from scipy.signal import fftconvolve

CRYSTALS = ["Al", "Fe", "Cu", "ZnO", "GaN", "Ge", "InP"]
# In ns. So short a stretch before the peak does not tell the background.
BEFORE_PEAK = 1.0
SHARE_WITH_POSITRONIUM = 0.35


class Spectrometer:
    def __init__(self, rng, steps, fwhm, reach, tilt):
        self.rng = rng
        self.steps = steps
        self.shape = lab.resolution(rng, fwhm * rng.uniform(0.9, 1.15), plain=False)
        self.channels = int((BEFORE_PEAK + reach) / (steps * lab.FINE))
        channel = np.arange(self.channels)
        time = channel * steps * lab.FINE - BEFORE_PEAK
        self.noise = rng.uniform(0.25, 1) * 1e-3 * steps * lab.FINE * (1 + tilt * time)
        self.ripple = rng.uniform(0, 0.004) * np.sin(2 * np.pi * channel / rng.uniform(30, 300) + rng.uniform(0, 6.3))

    def measure(self, components, counts):
        signal = lab.decay(components, self.channels * self.steps)
        start = int(BEFORE_PEAK / lab.FINE + self.rng.normal(0, 5))
        blurred = np.concatenate([np.zeros(start), fftconvolve(signal, self.shape)])
        fine = blurred[self.shape.size // 2:][:signal.size]
        shares = np.maximum(fine.reshape(self.channels, self.steps).sum(1), 0)
        return self.rng.poisson(counts * (shares + self.noise) * (1 + self.ripple))


def source_of(rng, has_foil):
    """The fraction beside silicon, and the source's lifetimes with their intensities."""
    if not has_foil:
        return rng.uniform(0.01, 0.04), [(rng.uniform(0.45, 0.65), 1)]
    salt = rng.uniform(0.01, 0.05)
    return rng.uniform(0.08, 0.14), [(lab.KAPTON, 1 - salt), (rng.uniform(1.5, 2.6), salt)]


def with_surface(rng, components):
    if rng.random() > SHARE_WITH_POSITRONIUM:
        return components
    share = rng.uniform(0.003, 0.03)
    return [(tau, (1 - share) * part, 0) for tau, part, _ in components] + [(rng.uniform(1.5, 2.6), share, 0)]


def write_study(folder, rng, number):
    steps = int(rng.choice([12, 16, 25]))
    fwhm = rng.uniform(0.17, 0.26)
    counts = 10 ** rng.uniform(6.3, 6.9)
    reach = 7 * (25 / 7) ** rng.random()
    tilt = -rng.uniform(0.005, 0.025) * (number % 3 == 2)
    beside_silicon, source = source_of(rng, has_foil=number % 2 == 0)
    doses = int(rng.integers(1, 4))
    spectrometers = [Spectrometer(rng, steps, fwhm, reach, tilt) for _ in range(doses)]

    def write(name, dose, material, in_foil, components):
        fraction = beside_silicon * in_foil / campaign.BESIDE_SILICON
        in_sample = [(tau, (1 - fraction) * share, 0) for tau, share, _ in components]
        in_source = [(tau, fraction * share, 0) for tau, share in source]
        values = spectrometers[dose].measure(in_sample + in_source, counts)
        lines = [name, round(steps * lab.FINE, 3), 0, round(fwhm, 2), *values]
        (folder / f"{name}.dat").write_text("".join(f"{line}\n" for line in lines))
        return dict(
            name=name,
            setup="ABC"[dose],
            material=material,
            fraction=fraction,
            mean=sum(tau * share for tau, share, _ in components),
            components=[dict(tau=tau, intensity=share) for tau, share, _ in components],
        )

    folder.mkdir(parents=True, exist_ok=True)
    silicon = [(lab.SILICON, 1, 0)]
    references = [write(f"silicon{n + 1}", n, "Si", campaign.BESIDE_SILICON, silicon) for n in range(doses)]
    samples = []
    for crystal in map(str, rng.choice(CRYSTALS, 6, replace=False)):
        kind, in_foil = campaign.MATERIALS[crystal]
        for dose, components in enumerate(lab.samples(kind, rng)[::2][:doses]):
            sample = write(f"{crystal}_{dose}", dose, crystal, in_foil, with_surface(rng, components))
            samples.append(sample | dict(kind=kind))
    truth = dict(reach=reach, tilt=tilt, references=references, samples=samples)
    (folder / "truth.json").write_text(json.dumps(truth, indent=1))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("baseline")
    parser.add_argument("--count", type=int, default=24)
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    sys.dont_write_bytecode = True
    sys.path.append(given.baseline)
    lab = importlib.import_module("virtual_lab")
    campaign = importlib.import_module("virtual_campaign")
    for n in range(given.count):
        write_study(given.folder / f"{n:03}", np.random.default_rng([given.seed, n]), n)
