"""Fits a law with SciPy. Reads the law's name, start values and points as JSON, and prints values and errors."""
import json
import sys

import numpy as np
from scipy.linalg import solve_banded
from scipy.optimize import curve_fit
from scipy.special import erfcx, gamma

K = 8.617333e-5


def vacancy(t, enthalpy, midpoint, bulk, trapped):
    q = np.exp(-enthalpy / K * (1 / t - 1 / midpoint))
    return (bulk + trapped * q) / (1 + q)


def depth(energy, length, surface, bulk):
    x = 40 * energy**1.6 / 2.33 / gamma(1.5) / (2 * length)
    return bulk + (surface - bulk) * (1 - np.sqrt(np.pi) * x * erfcx(x))


def kink(x, transition, level, below, above):
    return level + below * np.minimum(x - transition, 0) + above * np.maximum(x - transition, 0)


def layers(energies, thickness, film_length, length, surface, film, substrate):
    """A film of 2.2 g/cm³ on a substrate of 2.33, by finite volumes whose faces follow the thickness."""
    faces = np.concatenate([np.linspace(0, thickness, 3001), thickness + 2e4 * np.linspace(0, 1, 4001)[1:] ** 3])
    middles, widths = (faces[1:] + faces[:-1]) / 2, np.diff(faces)
    in_film = middles < thickness
    decay = widths / np.where(in_film, film_length, length) ** 2
    flow = 1 / np.diff(np.concatenate([[0], middles]))
    bands = [np.append(0, -flow[1:]), decay + flow + np.append(flow[1:], 0), np.append(-flow[1:], 0)]
    mass = 2.2 * np.minimum(faces, thickness) + 2.33 * np.maximum(faces - thickness, 0)

    def value(energy):
        stopped = -np.diff(np.exp(-((mass * gamma(1.5) / (40 * energy**1.6)) ** 2)))
        concentration = solve_banded((1, 1), bands, stopped)
        at_surface, within = flow[0] * concentration[0], (decay * concentration)[in_film].sum()
        return surface * at_surface + film * within + substrate * (1 - at_surface - within)

    return np.array([value(energy) for energy in energies])


LAWS = {
    "Step": lambda x, middle, width, before, after: before + (after - before) / (1 + np.exp((middle - x) / width)),
    "Relaxation": lambda x, time, stretch, initial, final: final + (initial - final) * np.exp(-((x / time) ** stretch)),
    "Saturation": lambda x, middle, bulk, trapped: (bulk + trapped * x / middle) / (1 + x / middle),
    "Formula": lambda x, a, b, t: a + b * np.exp(-x / t),
    "Layers": layers,
    "Line": lambda x, intercept, slope: intercept + slope * x,
    "Kink": kink,
    "Arrhenius": lambda t, energy, prefactor: prefactor * np.exp(-energy / (K * t)),
    "Vacancy": vacancy,
    "Depth": depth,
}


def fit(case):
    law, x, y, error = LAWS[case["Law"]], np.array(case["X"]), np.array(case["Y"]), np.array(case["Error"])
    precision = dict(xtol=1e-14, ftol=1e-14, epsfcn=1e-11 if law is layers else None)
    values, covariance = curve_fit(law, x, y, case["Start"], error, absolute_sigma=True, **precision)
    chi_square = np.sum(((y - law(x, *values)) / error) ** 2)
    return {"Values": list(values), "Errors": list(np.sqrt(np.diag(covariance))), "ChiSquare": chi_square}


with open(sys.argv[1]) as cases, open(sys.argv[2], "w") as results:
    json.dump([fit(case) for case in json.load(cases)], results)
