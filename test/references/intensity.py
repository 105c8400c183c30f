"""Stress intensity factors of a finite element field, by the interaction integral.

In the tip's own axes, with an auxiliary field (primed) and a weight q that is 1 at the tip and 0 far away,

    integral of (stress_ij u'_i,1 + stress'_ij u_i,1 - stress'_ik u_i,k delta_1j) q_,j = 2 (KI KI' + KII KII') / E'

The crack must be straight and free of load as far as q reaches.
"""
import numpy as np

from elements import integration_points


def tip_field(material, points, opening, sliding):
    """The stress, and the displacement's derivative along x, round a tip with this KI and KII.

    They are from Muskhelishvili's potentials phi = k sqrt(z / 2 pi) and psi = (conj k - k / 2) sqrt(z / 2 pi)."""
    z = points @ [1, 1j]
    k = opening - 1j * sliding
    root_slope = 1 / (2 * np.sqrt(2 * np.pi * z))
    phi_1, psi_1 = k * root_slope, (np.conj(k) - k / 2) * root_slope
    phi_2 = -phi_1 / (2 * z)

    mean, deviator = 2 * phi_1.real, np.conj(z) * phi_2 + psi_1
    stress = np.array([[mean - deviator.real, deviator.imag], [deviator.imag, mean + deviator.real]])
    slope = (material.kolosov * phi_1 - np.conj(phi_1 + deviator)) / (2 * material.shear_modulus)
    return stress.transpose(2, 0, 1), np.column_stack([slope.real, slope.imag])


def stress_of(material, gradient):
    strain = np.column_stack([gradient[:, 0, 0], gradient[:, 1, 1], gradient[:, 0, 1] + gradient[:, 1, 0]])
    return (strain @ material.stiffness)[:, [[0, 2], [2, 1]]]


def intensity_factors(mesh, material, displacements, tip, direction, radius):
    """KI and KII. The weight falls from 1 to 0 between half the radius and all of it."""
    axes = np.array([direction, [-direction[1], direction[0]]])
    positions = (mesh.nodes - tip) @ axes.T
    weights = np.clip(2 - 2 * np.linalg.norm(positions, axis=1) / radius, 0, 1)
    ring = mesh.triangles[np.ptp(weights[mesh.triangles], axis=1) > 0]
    moved = (displacements.reshape(-1, 2) @ axes.T)[ring]

    integrals = np.zeros(2)
    for points, gradients, area in integration_points(positions[ring]):
        gradient = np.einsum("tni,tnj->tij", moved, gradients)
        weight_gradient = np.einsum("tn,tnj->tj", weights[ring], gradients)
        stress = stress_of(material, gradient)
        for mode, unit_factors in enumerate(np.eye(2)):
            tip_stress, tip_slope = tip_field(material, points, *unit_factors)
            flux = np.einsum("tij,ti->tj", stress, tip_slope) + np.einsum("tij,ti->tj", tip_stress, gradient[:, :, 0])
            flux[:, 0] -= np.einsum("tij,tij->t", tip_stress, gradient)
            integrals[mode] += area @ np.einsum("tj,tj->t", flux, weight_gradient)
    return material.plane_modulus / 2 * integrals
