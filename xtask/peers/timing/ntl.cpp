// Times NTL on one request.
#include <NTL/lzz_pX.h>
#include <NTL/mat_lzz_p.h>

#include "protocol.hpp"

using namespace NTL;

static vec_zz_p read_vector(long len) {
  vec_zz_p values(INIT_SIZE, len);
  for (auto &value : values) value = long(next());
  return values;
}

int main() {
  const Request request;
  Report report;
  // NTL is fastest when it is told that the modulus has large roots of unity.
  if (request.prime % (1 << 23) == 1) {
    zz_p::UserFFTInit(long(request.prime));
  } else {
    zz_p::init(long(request.prime));
  }
  zz_pX result;
  if (request.task == "product") {
    const auto a = conv<zz_pX>(read_vector(request.len));
    const auto b = conv<zz_pX>(read_vector(request.len));
    report.time([&] { mul(result, a, b); });
  } else if (request.task == "berlekamp-massey") {
    const auto terms = read_vector(request.len);
    report.time([&] { MinPolySeq(result, terms, request.len / 2); });
  } else {
    mat_zz_p a(INIT_SIZE, request.size, request.size), b = a, product;
    for (auto *matrix : {&a, &b})
      for (long i = 0; i < request.size; i++) (*matrix)[i] = read_vector(request.size);
    report.time([&] { mul(product, a, b); });
    for (long i = 0; i < request.size; i++)
      for (const auto &value : product[i]) report.add(rep(value));
  }
  for (const auto &value : result.rep) report.add(rep(value));
}
