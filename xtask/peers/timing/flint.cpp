// Times FLINT on one request. The process ends right after, so nothing is freed.
#include "protocol.hpp"

#include <vector>

#include <nmod.h>
#include <nmod_mat.h>
#include <nmod_poly.h>
#include <nmod_poly_mat.h>

static void read_poly(nmod_poly_t poly, long len) {
  for (long i = 0; i < len; i++) nmod_poly_set_coeff_ui(poly, i, next());
}

static void add_poly(Report &report, const nmod_poly_t poly) {
  for (long i = 0; i < nmod_poly_length(poly); i++) report.add(nmod_poly_get_coeff_ui(poly, i));
}

static void add_entries(Report &report, const nmod_poly_mat_t matrix) {
  for (long i = 0; i < matrix->r; i++)
    for (long j = 0; j < matrix->c; j++) add_poly(report, nmod_poly_mat_entry(matrix, i, j));
}

// The next matrix, as xtask/src/bench/operations.rs lists it; 0 by 0 at the end of the input.
static void read_operand(nmod_poly_mat_t matrix, ulong prime, bool transposed) {
  const long rows = next(), cols = next();
  nmod_poly_mat_init(matrix, transposed ? cols : rows, transposed ? rows : cols, prime);
  for (long i = 0; i < rows; i++)
    for (long j = 0; j < cols; j++)
      read_poly(nmod_poly_mat_entry(matrix, transposed ? j : i, transposed ? i : j), next());
}

static void on_polynomials(const Request &request, Report &report, const nmod_poly_t a, const nmod_poly_t b) {
  nmod_poly_t result;
  nmod_poly_init(result, request.prime);
  std::vector<ulong> values;
  if (request.task == "eval-many") {
    values.resize(b->length);
    report.time([&] { nmod_poly_evaluate_nmod_vec(values.data(), a, b->coeffs, b->length); });
  } else if (request.task == "interpolate") {
    report.time([&] { nmod_poly_interpolate_nmod_vec(result, b->coeffs, a->coeffs, b->length); });
  } else if (request.task == "taylor-shift") {
    report.time([&] { nmod_poly_taylor_shift(result, a, b->coeffs[2]); });
  } else {
    report.time([&] { values = {nmod_poly_resultant(a, b)}; });
  }
  for (const ulong value : values) report.add(value);
  add_poly(report, result);
}

// Takes the common factor out of a fraction, as our results have none.
static void lowest_terms(nmod_poly_mat_t numerator, nmod_poly_t denominator) {
  nmod_poly_t common;
  nmod_poly_init_mod(common, denominator->mod);
  nmod_poly_set(common, denominator);
  const long count = numerator->r * numerator->c;
  const auto entry = [&](long k) { return nmod_poly_mat_entry(numerator, k / numerator->c, k % numerator->c); };
  for (long k = 0; k < count && common->length > 1; k++) nmod_poly_gcd(common, common, entry(k));
  if (common->length > 1) {
    for (long k = 0; k < count; k++) nmod_poly_divexact(entry(k), entry(k), common);
    nmod_poly_divexact(denominator, denominator, common);
  }
  nmod_poly_clear(common);
}

static void operation(const Request &request, Report &report) {
  const std::string &task = request.task;
  // FLINT's kernels and solutions are columns.
  const bool transposed = task == "kernel-basis" || task == "solve";
  nmod_poly_mat_t a, b, result;
  for (auto *matrix : {a, b}) read_operand(matrix, request.prime, transposed);
  if (request.size == 1)
    return on_polynomials(request, report, nmod_poly_mat_entry(a, 0, 0), nmod_poly_mat_entry(b, 0, 0));
  nmod_poly_mat_init(result, a->c, task == "solve" ? b->c : a->c, request.prime);
  nmod_poly_t poly;
  nmod_poly_init(poly, request.prime);
  long number = 0;
  if (task == "determinant" || task == "is-unimodular") {
    report.time([&] { nmod_poly_mat_det(poly, a); });
    if (task == "determinant") add_poly(report, poly);
    else report.add(nmod_poly_degree(poly) == 0);
  } else if (task == "kernel-basis" || task == "rank-profile") {
    report.time([&] { number = transposed ? nmod_poly_mat_nullspace(result, a) : nmod_poly_mat_rank(a); });
    report.add(number);
  } else if (task == "solve" || task == "inverse") {
    report.time([&] {
      transposed ? nmod_poly_mat_solve(result, poly, a, b) : nmod_poly_mat_inv(result, poly, a);
      lowest_terms(result, poly);
    });
    const ulong below = nmod_poly_evaluate_nmod(poly, 1234);
    for (long k = 0; k < result->r * result->c; k++) {
      const auto *entry = nmod_poly_mat_entry(result, k / result->c, k % result->c);
      report.add(nmod_div(nmod_poly_evaluate_nmod(entry, 1234), below, poly->mod));
    }
  } else {
    if (task == "power") report.time([&] { nmod_poly_mat_pow(result, a, 5); });
    else if (task == "shift") report.time([&] { nmod_poly_mat_shift_left(result, a, request.len / 2); });
    else report.time([&] { nmod_poly_mat_set_trunc(result, a, request.len / 2); });
    add_entries(report, result);
  }
}

int main() {
  const Request request;
  const long size = request.size;
  Report report;
  nmod_poly_t a, b, result;
  for (auto *poly : {a, b, result}) nmod_poly_init(poly, request.prime);
  if (request.task == "product") {
    for (auto *poly : {a, b}) read_poly(poly, request.len);
    report.time([&] { nmod_poly_mul(result, a, b); });
  } else if (request.task == "berlekamp-massey") {
    read_poly(a, request.len);
    nmod_berlekamp_massey_t state;
    nmod_berlekamp_massey_init(state, request.prime);
    report.time([&] {
      nmod_berlekamp_massey_start_over(state);
      nmod_berlekamp_massey_add_points(state, a->coeffs, a->length);
      nmod_berlekamp_massey_add_zeros(state, request.len - a->length);
      nmod_berlekamp_massey_reduce(state);
      nmod_poly_make_monic(result, nmod_berlekamp_massey_V_poly(state));
    });
  } else if (request.task == "matrix-product") {
    nmod_mat_t left, right, product;
    for (auto *matrix : {left, right, product}) nmod_mat_init(matrix, size, size, request.prime);
    for (auto *matrix : {left, right})
      for (long k = 0; k < size * size; k++) nmod_mat_entry(matrix, k / size, k % size) = next();
    report.time([&] { nmod_mat_mul(product, left, right); });
    for (long k = 0; k < size * size; k++) report.add(nmod_mat_entry(product, k / size, k % size));
  } else if (request.task == "polymatrix-product") {
    nmod_poly_mat_t left, right, product;
    for (auto *matrix : {left, right, product}) nmod_poly_mat_init(matrix, size, size, request.prime);
    for (auto *matrix : {left, right})
      for (long k = 0; k < size * size; k++)
        read_poly(nmod_poly_mat_entry(matrix, k / size, k % size), request.len);
    report.time([&] { nmod_poly_mat_mul(product, left, right); });
    add_entries(report, product);
  } else if (request.task.find("charpoly") != std::string::npos) {
    nmod_mat_t matrix;
    nmod_mat_init(matrix, size, size, request.prime);
    const bool dense = request.task == "dense-charpoly";
    const long per_row = dense ? size : request.len;
    for (long k = 0; k < size * per_row; k++) {
      const long column = dense ? k % size : long(next());
      nmod_mat_entry(matrix, k / per_row, column) = next();
    }
    report.time([&] { nmod_mat_charpoly(result, matrix); });
  } else {
    operation(request, report);
  }
  add_poly(report, result);
}
