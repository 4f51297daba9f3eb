// What every timing driver shares; xtask/src/bench/peers.rs describes the protocol.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <iostream>
#include <string>

inline uint64_t next() {
  uint64_t value = 0;
  std::cin >> value;
  return value;
}

struct Request {
  std::string task;
  uint64_t prime;
  long size, len;

  Request() {
    std::ios::sync_with_stdio(false);
    std::cin >> task >> prime >> size >> len;
  }
};

struct Report {
  double seconds = 1e9;
  uint64_t digest = 0;

  // The best of the runs that start within half a second, and of at least two.
  template <class Work> void time(Work work) {
    using Clock = std::chrono::steady_clock;
    const auto end = Clock::now() + std::chrono::milliseconds(500);
    for (int run = 0; run < 2 || Clock::now() < end; run++) {
      const auto start = Clock::now();
      work();
      seconds = std::min(seconds, std::chrono::duration<double>(Clock::now() - start).count());
    }
  }

  void add(uint64_t value) { digest = digest * 1000003 + value; }

  ~Report() { std::cout << seconds << ' ' << digest << '\n'; }
};
