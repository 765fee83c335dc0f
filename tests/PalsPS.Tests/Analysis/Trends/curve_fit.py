"""Fits a law with SciPy. Reads the law's name, start values and points as JSON, and prints values and errors."""
import json
import sys

import numpy as np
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


LAWS = {
    "Line": lambda x, intercept, slope: intercept + slope * x,
    "Kink": kink,
    "Arrhenius": lambda t, energy, prefactor: prefactor * np.exp(-energy / (K * t)),
    "Vacancy": vacancy,
    "Depth": depth,
}


def fit(case):
    law, x, y, error = LAWS[case["Law"]], np.array(case["X"]), np.array(case["Y"]), np.array(case["Error"])
    values, covariance = curve_fit(law, x, y, case["Start"], error, absolute_sigma=True, xtol=1e-14, ftol=1e-14)
    chi_square = np.sum(((y - law(x, *values)) / error) ** 2)
    return {"Values": list(values), "Errors": list(np.sqrt(np.diag(covariance))), "ChiSquare": chi_square}


with open(sys.argv[1]) as cases, open(sys.argv[2], "w") as results:
    json.dump([fit(case) for case in json.load(cases)], results)
