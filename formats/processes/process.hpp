#pragma once

#include <string>
#include <vector>

namespace terrabake {

struct Finished {
  bool has_succeeded = false;
  std::string output;
  std::string errors;
};

/// Runs a program from the PATH, with no shell and no input, and waits for it. Throws if it cannot be started.
Finished run_process(std::vector<std::string> words);

/// As one word of a POSIX shell.
std::string shell_word(const std::string& text);

}  // namespace terrabake
