#pragma once

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <cstddef>
#include <exception>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

namespace terrabake {

/// Calls `produce(i)` for each number below `count` on all threads, and `consume(i, result)` one at a time in order, so
/// that no output depends on the threads. Only a few results a thread are held at once. The first failure in that order
/// is the one thrown.
template <class Produce, class Consume>
void produce_in_order(std::size_t count, const Produce& produce, const Consume& consume) {
  struct Slot {
    std::optional<std::invoke_result_t<Produce, std::size_t>> result;
    std::exception_ptr failure;
  };
  constexpr std::size_t kResultsPerThread = 8;
  std::vector<Slot> slots(kResultsPerThread * static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()));
  std::size_t next = 0;
  const auto issue = [&](tbb::flow_control& control) {
    if (next == count) control.stop();
    return next++;
  };
  const auto work = [&](std::size_t i) {
    try {
      slots[i % slots.size()].result.emplace(produce(i));
    } catch (...) {
      slots[i % slots.size()].failure = std::current_exception();
    }
    return i;
  };
  const auto retire = [&](std::size_t i) {
    Slot slot = std::exchange(slots[i % slots.size()], {});
    if (!slot.result) std::rethrow_exception(slot.failure);
    consume(i, std::move(*slot.result));
  };
  tbb::parallel_pipeline(slots.size(),
                         tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, issue) &
                             tbb::make_filter<std::size_t, std::size_t>(tbb::filter_mode::parallel, work) &
                             tbb::make_filter<std::size_t, void>(tbb::filter_mode::serial_in_order, retire));
}

}  // namespace terrabake
