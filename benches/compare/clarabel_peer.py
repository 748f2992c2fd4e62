"""Prints the best sum-of-squares bound for any number of tasks on a grid, as Clarabel finds it.

The argument is a file of the grid's points from 1 up, in order. Their reciprocals are added.

This is the fastest form that we know. The mirror image halves the unknowns and splits the moment matrix into two
blocks, and the moments are cumulative, so each inequality has few terms.
"""

import sys
from fractions import Fraction
from itertools import combinations_with_replacement
from pathlib import Path

import clarabel  # type: ignore[import-untyped]
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Vector = NDArray[np.float64]
Indices = NDArray[np.intp]
# Each row is an affine function. Its last two columns are the ratio's factor and the constant.
Rows = sparse.csr_array
RATIO, CONSTANT = -2, -1


def moments(top: int) -> Rows:
    """E[X_i X_j] in row i * top + j. X_0 is 1, and X_i is the share of the thresholds below level i, less 1/2."""
    entries: dict[tuple[int, int], tuple[int, float]] = {}
    count = 0
    for i, j in list(combinations_with_replacement(range(top), 2))[1:]:
        image, sign = ((0, top - j), -1.0) if i == 0 else ((top - j, top - i), 1.0)
        if (i, j) < image or ((i, j) == image and sign > 0):
            for (a, b), factor in (((i, j), 1.0), (image, sign)):
                entries[a, b] = entries[b, a] = (count, factor)
            count += 1
    entries[0, 0] = (count + 1, 1.0)
    rows = [i * top + j for i, j in entries]
    columns, factors = zip(*entries.values(), strict=True)
    return sparse.csr_array((factors, (rows, columns)), shape=(top * top, count + 2))


def products(coordinates: Vector, table: Rows) -> Rows:
    """The moments of some combinations of the X_i, which are the rows of `coordinates`."""
    change = sparse.csr_array(coordinates)
    return sparse.csr_array(sparse.kron(change, change) @ table)


def inequalities(grid: Vector, table: Rows) -> Rows:
    """Phi is at most the ratio on each instance, and no pair of cells has negative mass. Mirror images are left out."""
    top = len(grid) + 1
    shares = np.eye(top + 1, top)
    shares[:, 0] = [0.0, *[0.5] * len(grid), 1.0]
    joint = products(shares, table)

    def times_joint(factors: Vector, first: Indices, second: Indices | int) -> Rows:
        return sparse.csr_array(sparse.diags_array(factors) @ joint[first * (top + 1) + second])

    i, j = np.nonzero(np.add.outer(np.arange(top), np.arange(top)) >= top)
    u, y = 1 / grid[i - 1], grid[j - 1]
    phi = times_joint(np.maximum(u - y, 0) - 1, i, top) - times_joint(y, j, top)
    slacks = (-phi - times_joint(1 + np.minimum(u, y), i, j)).tolil()
    slacks[:, RATIO] = 1.0
    slacks[:, CONSTANT] = slacks[:, [CONSTANT]].toarray() - (1 + y)[:, np.newaxis]

    a, b = np.nonzero(np.triu(np.add.outer(np.arange(top), np.arange(top)) >= top - 1))
    masses = products(np.diff(shares, axis=0), table)[a * top + b]
    return sparse.csr_array(sparse.vstack([slacks, masses]))


def blocks(top: int, table: Rows) -> list[Rows]:
    """The even and the odd block, each as the scaled triangle that Clarabel takes."""
    size, levels = top // 2, np.eye(top)
    images = levels[:0:-1]
    even = np.vstack([levels[0], levels[1:size] - images[: size - 1]])
    odd = levels[1 : size + 1] + images[:size]
    row, column = np.tril_indices(size)
    scales = sparse.diags_array(np.where(row == column, 1.0, np.sqrt(2)))
    return [sparse.csr_array(scales @ products(block, table)[row * size + column]) for block in (even, odd)]


def best_bound(grid: Vector) -> float:
    """Solves for the multipliers, which takes Clarabel fewer steps than solving for the moments."""
    top = len(grid) + 1
    table = moments(top)
    linear = inequalities(grid, table)
    constraints = sparse.csr_array(sparse.vstack([linear, *blocks(top, table)]))
    count, unknowns = constraints.shape[0], constraints.shape[1] - 1

    # The multiplied constraints have the slope 1 in the ratio and 0 in each moment, and the multipliers are in cones.
    matrix = sparse.vstack([constraints[:, :unknowns].T, -sparse.eye_array(count)], format="csc")
    right = np.zeros(unknowns + count)
    right[unknowns - 1] = 1.0
    cones = [clarabel.ZeroConeT(unknowns), clarabel.NonnegativeConeT(linear.shape[0])]
    cones += [clarabel.PSDTriangleConeT(top // 2)] * 2
    costs = constraints[:, [CONSTANT]].toarray().ravel()

    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    # Each of these saves time, and the result stays within 1e-7.
    settings.direct_solve_method, settings.iterative_refinement_enable = "faer", False
    settings.tol_gap_abs = settings.tol_gap_rel = 5e-8
    solution = clarabel.DefaultSolver(sparse.csc_array((count, count)), costs, matrix, right, cones, settings).solve()
    if solution.status != clarabel.SolverStatus.Solved:
        sys.exit(f"Clarabel ended with the status {solution.status}")
    return -float(solution.obj_val)


def main() -> None:
    points = np.array([float(Fraction(word)) for word in Path(sys.argv[1]).read_text().split()])
    print(best_bound(np.concatenate([1 / points[:0:-1], points])))


if __name__ == "__main__":
    main()
