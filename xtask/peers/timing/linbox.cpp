// Times LinBox's Wiedemann algorithms on one request.
#include "protocol.hpp"

#include <givaro/modular.h>
#include <linbox/matrix/sparse-matrix.h>
#include <linbox/polynomial/dense-polynomial.h>
#include <linbox/solutions/det.h>
#include <linbox/solutions/minpoly.h>

using Field = Givaro::Modular<int32_t, int64_t>;

int main() {
  const Request request;
  Report report;
  const Field field(int32_t(request.prime));
  LinBox::SparseMatrix<Field, LinBox::SparseMatrixFormat::CSR> matrix(field, request.size, request.size);
  for (long k = 0; k < request.size * request.len; k++) {
    const size_t column = next();
    matrix.appendEntry(k / request.len, column, Field::Element(next()));
  }
  matrix.finalize();
  if (request.task == "sparse-determinant") {
    Field::Element determinant;
    report.time([&] { LinBox::det(determinant, matrix, LinBox::Method::Wiedemann()); });
    report.add(determinant);
  } else {
    LinBox::DensePolynomial<Field> minimal(field);
    report.time([&] { LinBox::minpoly(minimal, matrix, LinBox::Method::Wiedemann()); });
    for (const auto value : minimal) report.add(value);
  }
}
