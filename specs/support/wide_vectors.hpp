#pragma once

// For a pixel loop. Debian builds for the oldest x86-64, whose vectors are half as wide as those of any recent one.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__)
#define LCDQC_WIDE_VECTORS [[gnu::target_clones("avx2", "default")]]
#elif defined(__aarch64__)
// Every arm64 has vectors. The loop stays a function of its own, so that tests/arm64 can see that it uses them.
#define LCDQC_WIDE_VECTORS [[gnu::noinline]]
#else
#define LCDQC_WIDE_VECTORS
#endif
