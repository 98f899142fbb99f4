#pragma once

namespace terrabake {

struct SineCosine {
  double sine;
  double cosine;
};

/// Exact at right angles, and the same bits on every machine, which the C library does not promise.
SineCosine sine_cosine(double degrees);

}  // namespace terrabake
