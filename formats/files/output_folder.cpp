#include "files/output_folder.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <random>
#include <set>

#include "errors/error.hpp"

namespace terrabake {
namespace {

bool is_named_for_a_block(const std::filesystem::path& file) {
  const std::string stem = file.stem().string();
  return stem.find_first_not_of("0123456789-") == std::string::npos && std::count(stem.begin(), stem.end(), '-') >= 2 &&
         stem.find('-') <= 2;
}

}  // namespace

OutputFolder::OutputFolder(std::filesystem::path path)
    : path_(std::move(path)), staging_(path_ / fmt::format(".terrabake-{:08x}.part", std::random_device()())) {
  std::error_code failure;
  std::filesystem::create_directories(staging_, failure);
  if (failure) throw FileError(path_, "cannot be written as a folder: " + failure.message());
}

OutputFolder::~OutputFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(staging_, ignored);
}

std::uint64_t OutputFolder::commit(const std::set<std::string>& extensions) {
  namespace fs = std::filesystem;
  try {
    std::set<fs::path> names;
    std::uint64_t bytes = 0;
    for (const fs::directory_entry& file : fs::directory_iterator(staging_)) {
      names.insert(file.path().filename());
      bytes += file.file_size();
    }
    for (const fs::path& name : names) fs::rename(staging_ / name, path_ / name);
    for (const fs::directory_entry& file : fs::directory_iterator(path_)) {
      if (extensions.contains(file.path().extension().string()) && is_named_for_a_block(file) &&
          !names.contains(file.path().filename()))
        fs::remove(file);
    }
    return bytes;
  } catch (const fs::filesystem_error& error) {
    throw FileError(path_, "cannot be written: " + error.code().message());
  }
}

}  // namespace terrabake
