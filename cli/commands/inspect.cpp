#include <fmt/core.h>

#include "arguments/file_arguments.hpp"
#include "commands/command.hpp"
#include "pack/pack_file.hpp"
#include "terminal/description_text.hpp"
#include "terminal/quantities.hpp"
#include "volume/volume_file.hpp"

namespace terrabake {
namespace {

Outcome describe(const ContainerReader& container, FileKind kind, const Description& description) {
  const InputFile& file = container.file();
  Json json{{"kind", kind_name(kind)}, {"format_version", container.version()}, {"bytes", file.size()}};
  json.update(to_json(description));
  return {fmt::format("{}: {}, format version {}, {}\n{}", file.path().string(), kind_name(kind), container.version(),
                      bytes_text(file.size()), description_text(description)),
          json, true};
}

Outcome inspect_volume(const VolumeFile& volume) {
  Outcome outcome = describe(volume.container(), FileKind::kVolume, volume.description());
  const SamplePoint size = volume.extent().max - volume.extent().min + SamplePoint::all(1);
  outcome.json.update({{"samples", {size.x, size.y, size.z}},
                       {"chunks", volume.chunk_count()},
                       {"stored_chunks", volume.stored_chunks().size()}});
  outcome.text += labelled("samples", fmt::format("{} x {} x {}", size.x, size.y, size.z));
  outcome.text +=
      labelled("chunks", fmt::format("{} not uniform, {} of them different", count_text(volume.chunk_count()),
                                     count_text(volume.stored_chunks().size())));
  return outcome;
}

Outcome inspect_pack(const PackFile& pack) {
  constexpr std::string_view kRow = "  {:>5} {:>9} {:>13} {:>12} {:>11} {:>10} {:>10}\n";
  Outcome outcome = describe(pack.container(), FileKind::kPack, pack.description());
  outcome.text += "\n" + fmt::format(kRow, "level", "blocks", "triangles", "in strips", "alternates", "error", "size");
  Json levels = Json::array();
  for (const LevelTotals& level : pack.level_totals()) {
    outcome.text += fmt::format(kRow, levels.size(), count_text(level.blocks), count_text(level.triangles),
                                count_text(level.strip_triangles), count_text(level.alternates),
                                fmt::format("{:.4g} m", level.error), bytes_text(level.bytes));
    levels.push_back({{"blocks", level.blocks},
                      {"vertices", level.vertices},
                      {"triangles", level.triangles},
                      {"transition_triangles", level.strip_triangles},
                      {"alternates", level.alternates},
                      {"error", level.error},
                      {"bytes", level.bytes}});
  }
  outcome.json["levels"] = levels;
  return outcome;
}

class Inspect final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"inspect", "Summarise a volume or a pack",
            "  terrabake inspect helens.tbp\n"
            "  terrabake inspect helens.tbp --json | jq '.levels[0].triangles'"};
  }

  void add_flags(CommandFlags& flags) override { add_input(flags, "FILE", "A .tbv or .tbp file", input_); }

  Outcome run(const Invocation& /*invocation*/) override {
    const InputFile file(input_);
    const std::optional<FileKind> kind = kind_of(file);
    if (!kind)
      throw FileError(input_, "is neither a volume nor a pack", "`terrabake import` says what it makes of a source");
    return kind == FileKind::kVolume ? inspect_volume(VolumeFile(file)) : inspect_pack(PackFile(file));
  }

 private:
  Path input_;
};

}  // namespace

std::unique_ptr<Command> inspect_command() { return std::make_unique<Inspect>(); }

}  // namespace terrabake
