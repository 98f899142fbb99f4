// A description as JSON, the same in files and in reports.
#pragma once

#include <nlohmann/json.hpp>

#include "container/description.hpp"

namespace terrabake {

using Json = nlohmann::ordered_json;

Json to_json(const Description& description);

/// Text that is not UTF-8, such as a file name in another encoding, gets replacement characters.
std::string to_text(const Json& json, int indent = -1);

}  // namespace terrabake
