from math import comb

import mpmath
import numpy as np
import pytest

import polerecov as pr


def hypergeometric(n, y):
    return 1j**n * mpmath.hyp2f1(-n, 0.5 + 1j * y, 1, 2, zeroprec=200)


@pytest.mark.parametrize("n", [0, 1, 2, 7, 40])
@pytest.mark.parametrize("y", [0.3, -4.0, 1.5 - 2j])
def test_pollaczek_against_the_hypergeometric_form(n, y):
    assert pr.pollaczek(n, y) == pytest.approx(complex(hypergeometric(n, y)), rel=1e-12)


def test_nodes_give_delannoy_numbers():
    for n, N in [(3, 3), (10, 4), (50, 20)]:
        delannoy = sum(comb(n, j) * comb(N, j) * 2**j for j in range(N + 1))
        assert pr.pollaczek(n, -1j * (N + 0.5)) == pytest.approx((-1j) ** n * delannoy, rel=1e-13)


def test_psi_is_orthonormal():
    step = 0.02
    table = pr.psi(np.arange(12), np.arange(-50, 50, step))
    assert np.allclose(table @ table.conj().T * step, np.eye(12), atol=1e-12)


@pytest.mark.parametrize("n, z", [(0, 0.5), (3, 0.05), (25, 10.5)])
def test_q_integral_against_quadrature(n, z):
    def integrand(y):
        psi = mpmath.gamma(0.5 + 1j * y) * hypergeometric(n, y) / mpmath.sqrt(mpmath.pi)
        return psi / (2 * (z - 1j * y) * mpmath.cosh(mpmath.pi * y))

    exact = mpmath.quad(integrand, [-14, -4, -1, -0.2, 0, 0.2, 1, 4, 14])
    assert pr.q_integral(n, z) == pytest.approx(complex(exact), rel=1e-10)


def test_bad_arguments():
    with pytest.raises(ValueError, match="integers"):
        pr.psi(-1, 0.0)
    with pytest.raises(ValueError, match="positive"):
        pr.q_integral(1, 0.0)
