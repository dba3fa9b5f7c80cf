// The scorer for processors with AVX-512. All that is included first stays portable.
#include "../search/packing.hpp"

#if PALLETIZER_X86
#pragma GCC diagnostic ignored "-Wuninitialized"  // GCC 12 finds fault with its own header
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <immintrin.h>
#pragma GCC push_options
#pragma GCC target("avx512f,avx512dq,avx512vl,avx512bw,popcnt,bmi")
#define LANES 16
#include "wide_scorer.hpp"
#pragma GCC pop_options
#endif
