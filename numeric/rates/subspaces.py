"""Bring exact matrices to block triangular form together, where that explains a multiple root.

A subspace that every Q and M maps into itself is invariant under Ψ̂(z) too, so det(I - Ψ̂) is the
product of the determinants on it and on the quotient. Such subspaces are sought as in Parker's
MeatAxe: among the orbits of null vectors of one combination of the matrices.
"""

from flint import fmpq_mat


def diagonal_blocks(matrices: list[fmpq_mat]) -> list[list[fmpq_mat]]:
    """For each diagonal block, that block of every matrix. The splitting may be incomplete."""
    n = matrices[0].nrows()
    mixture = fmpq_mat(n, n)
    for index, matrix in enumerate(matrices):
        mixture += matrix * (1 + pow(7, index + 3, 101))
    polynomials = mixture.charpoly().factor()[1]
    # Equal blocks would show as a repeated factor, and others are not worth splitting off.
    for polynomial in (p for p, power in polynomials if power > 1):
        value = fmpq_mat(n, n)
        for coefficient in reversed(polynomial.coeffs()):
            value = value * mixture + mixture**0 * coefficient
        kernel, dimension = value.numer_denom()[0].nullspace()
        for vector in kernel.transpose().tolist()[:dimension]:
            basis = _orbit(fmpq_mat([vector]), matrices)
            if basis.nrows() < n:
                return [block for part in _cut(basis, matrices) for block in diagonal_blocks(part)]
    return [matrices]


def _orbit(rows: fmpq_mat, matrices: list[fmpq_mat]) -> fmpq_mat:
    """The least invariant subspace with these vectors, as rows in reduced echelon form."""
    while True:
        images = [row for matrix in matrices for row in (rows * matrix.transpose()).tolist()]
        echelon, rank = fmpq_mat(rows.tolist() + images).rref()
        is_closed, rows = rank == rows.nrows(), fmpq_mat(echelon.tolist()[:rank])
        if is_closed:
            return rows


def _cut(basis: fmpq_mat, matrices: list[fmpq_mat]) -> list[list[fmpq_mat]]:
    """The matrices on the subspace, and on the quotient by it."""
    rows, n = basis.tolist(), basis.ncols()
    pivots = {next(j for j, x in enumerate(row) if x) for row in rows}
    units = [[int(i == j) for i in range(n)] for j in range(n) if j not in pivots]
    change = fmpq_mat([*rows, *units]).transpose()
    triangular = [change.solve(matrix * change).tolist() for matrix in matrices]
    return [
        [fmpq_mat([row[part] for row in matrix[part]]) for matrix in triangular]
        for part in (slice(len(rows)), slice(len(rows), n))
    ]
