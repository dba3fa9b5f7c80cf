// The scorer for any processor.
#define LANES 4
#include "wide_scorer.hpp"
