#include "options/flags.hpp"

#include <algorithm>

namespace terrabake {

std::string key_of_flag(const std::string& names) {
  std::string key = names.substr(names.rfind("--") + 2);
  std::replace(key.begin(), key.end(), '-', '_');
  return key;
}

void SpelledFlags::option(Text names, Text /*placeholder*/, Text /*help*/, const Parser& /*parse*/) {
  if (const auto found = given_.find(key_of_flag(names)); found != given_.end())
    words_.push_back(names + '=' + found->second);
}

void SpelledFlags::toggle(Text names, Text /*help*/, const std::function<void()>& /*set*/) {
  if (given_.contains(key_of_flag(names))) words_.push_back(names);
}

void RepeatedFlags::option(Text names, Text /*placeholder*/, Text /*help*/, const Parser& parse) {
  if (const auto found = given_.find(key_of_flag(names)); found != given_.end()) parse(found->second);
}

void RepeatedFlags::toggle(Text names, Text /*help*/, const std::function<void()>& set) {
  if (given_.contains(key_of_flag(names))) set();
}

}  // namespace terrabake
