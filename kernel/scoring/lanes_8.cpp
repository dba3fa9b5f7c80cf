// The scorer for processors with AVX2. All that is included first stays portable.
#include "../search/packing.hpp"

#if PALLETIZER_X86
#include <immintrin.h>
#pragma GCC push_options
#pragma GCC target("avx2,popcnt,bmi")
#define LANES 8
#include "wide_scorer.hpp"
#pragma GCC pop_options
#endif
