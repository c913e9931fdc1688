#pragma once

// For a pixel loop. Debian builds for the oldest x86-64, whose vectors are half as wide as those of any recent one.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__)
#define LCDQC_WIDE_VECTORS [[gnu::target_clones("avx2", "default")]]
#else
#define LCDQC_WIDE_VECTORS
#endif
