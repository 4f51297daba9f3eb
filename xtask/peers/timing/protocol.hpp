// What every timing driver shares; xtask/src/bench/peers.rs describes the protocol.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <string>

#include <csignal>
#include <unistd.h>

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

  // The best of the runs that start within half a second, and of at least two unless they are
  // near the cutoff.
  template <class Work> void time(Work work) {
    const char *given = std::getenv("CUTOFF");
    const int cutoff = given ? std::atoi(given) : 100;
    static std::string unfinished;
    unfinished = std::to_string(cutoff) + " unfinished\n";
    std::signal(SIGALRM, [](int) { _exit(write(1, unfinished.data(), unfinished.size()) < 0); });
    using Clock = std::chrono::steady_clock;
    const auto end = Clock::now() + std::chrono::milliseconds(500);
    for (int run = 0; run < (seconds > cutoff / 2.0 ? 1 : 2) || Clock::now() < end; run++) {
      alarm(cutoff);
      const auto start = Clock::now();
      work();
      seconds = std::min(seconds, std::chrono::duration<double>(Clock::now() - start).count());
    }
    alarm(0);
  }

  void add(uint64_t value) { digest = digest * 1000003 + value; }

  ~Report() { std::cout << seconds << ' ' << digest << '\n'; }
};
