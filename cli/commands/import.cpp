#include <fmt/core.h>

#include "arguments/shared_flags.hpp"
#include "commands/command.hpp"
#include "importing/open_world.hpp"
#include "importing/write_volume.hpp"
#include "terminal/description_text.hpp"
#include "terminal/quantities.hpp"

namespace terrabake {
namespace {

class Import final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"import", "Turn heightmaps, a mesh or a VDB grid into a volume (.tbv)",
            "  terrabake import helens.dem -o helens.tbv\n"
            "  terrabake import N46W122.hgt.zip N46W123.hgt.zip -o cascades.tbv --voxel-size 60 --closed\n"
            "  terrabake import island.png -o island.tbv --spacing 2 --height-range -20,340"};
  }

  void add_flags(Flags& flags) override {
    add_sources(flags, sources_);
    add_output(flags, "The volume to write", output_);
    add_import_flags(flags, options_);
  }

  Outcome run(const Invocation& invocation) override {
    require_fit_output(output_, ".tbv", sources_);
    VolumeWriter file(output_);
    const World world = open_world(sources_, options_, invocation.reporter);
    const std::uint64_t bytes = blaming(sources_[0], [&] { return write_volume(world, file, invocation.reporter); });

    Json json = to_json(world.description);
    json.update({{"output", output_.string()}, {"bytes", bytes}, {"seconds", invocation.seconds()}});
    return {fmt::format("{}: {} in {}\n{}", output_.string(), bytes_text(bytes), duration_text(invocation.seconds()),
                        description_text(world.description)),
            json};
  }

 private:
  std::vector<Path> sources_;
  Path output_;
  ImportOptions options_;
};

}  // namespace

std::unique_ptr<Command> import_command() { return std::make_unique<Import>(); }

}  // namespace terrabake
