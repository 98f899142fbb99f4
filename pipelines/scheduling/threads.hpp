#pragma once

#include <functional>
#include <optional>

namespace terrabake {

inline constexpr int kMaxThreads = 1024;

/// Runs `work` with that many threads at its disposal; or with one for each core that the process may use.
void with_threads(std::optional<int> threads, const std::function<void()>& work);

}  // namespace terrabake
