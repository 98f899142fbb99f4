#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace terrabake {

/// The text of a .prj file as PROJ reads it. WKT is returned as it is, and ArcInfo's older keywords are translated.
/// Nothing if they name a projection that is not known here.
std::optional<std::string> prj_definition(std::string_view text);

}  // namespace terrabake
