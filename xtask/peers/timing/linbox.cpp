// Times LinBox on one request: its black-box algorithms, or FFPACK's for a dense matrix.
#include "protocol.hpp"

#include <givaro/modular.h>
#include <linbox/matrix/dense-matrix.h>
#include <linbox/matrix/sparse-matrix.h>
#include <linbox/polynomial/dense-polynomial.h>
#include <linbox/solutions/charpoly.h>
#include <linbox/solutions/det.h>
#include <linbox/solutions/minpoly.h>
#include <linbox/solutions/rank.h>

using Field = Givaro::Modular<int32_t, int64_t>;

static void dense_charpoly(const Request &request, Report &report) {
  using Doubles = Givaro::Modular<double>;
  const Doubles field(request.prime);
  LinBox::DenseMatrix<Doubles> matrix(field, request.size, request.size);
  for (long k = 0; k < request.size * request.size; k++)
    matrix.setEntry(k / request.size, k % request.size, double(next()));
  LinBox::DensePolynomial<Doubles> result(field);
  report.time([&] { LinBox::charpoly(result, matrix, LinBox::Method::DenseElimination()); });
  for (const auto value : result) report.add(uint64_t(value));
}

int main() {
  const Request request;
  Report report;
  if (request.task == "dense-charpoly") {
    dense_charpoly(request, report);
    return 0;
  }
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
  } else if (request.task == "sparse-rank") {
    size_t rank = 0;
    report.time([&] { LinBox::rank(rank, matrix, LinBox::Method::Wiedemann()); });
    report.add(rank);
  } else if (request.task != "sparse-minpoly") {
    LinBox::DensePolynomial<Field> result(field);
    report.time([&] { LinBox::charpoly(result, matrix, LinBox::Method::Blackbox()); });
    for (const auto value : result) report.add(value);
  } else {
    LinBox::DensePolynomial<Field> minimal(field);
    report.time([&] { LinBox::minpoly(minimal, matrix, LinBox::Method::Wiedemann()); });
    for (const auto value : minimal) report.add(value);
  }
}
