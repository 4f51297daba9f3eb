// Times FLINT on one request. The process ends right after, so nothing is freed.
#include "protocol.hpp"

#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_mat.h>

static void read_poly(nmod_poly_t poly, long len) {
  for (long i = 0; i < len; i++) nmod_poly_set_coeff_ui(poly, i, next());
}

static void add_poly(Report &report, const nmod_poly_t poly) {
  for (long i = 0; i < nmod_poly_length(poly); i++) report.add(nmod_poly_get_coeff_ui(poly, i));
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
  } else {
    nmod_poly_mat_t left, right, product;
    for (auto *matrix : {left, right, product}) nmod_poly_mat_init(matrix, size, size, request.prime);
    for (auto *matrix : {left, right})
      for (long k = 0; k < size * size; k++)
        read_poly(nmod_poly_mat_entry(matrix, k / size, k % size), request.len);
    report.time([&] { nmod_poly_mat_mul(product, left, right); });
    for (long k = 0; k < size * size; k++)
      add_poly(report, nmod_poly_mat_entry(product, k / size, k % size));
  }
  add_poly(report, result);
}
