#pragma once

namespace terrabake {

/// `value` with that many significant decimal digits: a size that reads well, and hides a library's last bits.
double to_digits(double value, int digits);

/// Throws unless it is between a micrometre and a thousand kilometres.
void require_sane_voxel_size(double metres);

}  // namespace terrabake
