// `bake`, and `build`, which is the same from sources instead of a volume.
#include <fmt/core.h>

#include "arguments/shared_flags.hpp"
#include "commands/command.hpp"
#include "importing/open_world.hpp"
#include "terminal/description_text.hpp"
#include "terminal/quantities.hpp"

namespace terrabake {
namespace {

Outcome bake_to_file(const std::function<World()>& open, std::span<const Path> inputs, const Path& output,
                     const BakeOptions& options, const Invocation& invocation) {
  require_fit_output(output, ".tbp", inputs);
  PackWriter file(output);
  const World world = open();
  const BakeResult result = blaming(inputs[0], [&] { return bake(world, options, file, invocation.reporter); });

  Json json = to_json(world.description);
  json.update({{"output", output.string()},
               {"bytes", result.bytes},
               {"level_count", result.levels},
               {"triangles", result.triangles},
               {"blocks_baked", result.blocks - result.reused},
               {"blocks_reused", result.reused},
               {"seconds", invocation.seconds()}});
  return {
      fmt::format("{}: {}, {}, {}, {} in {}\n{}", output.string(), count_text(result.levels, "level"),
                  count_text(result.blocks, "block"), count_text(result.triangles, "triangle"),
                  bytes_text(result.bytes), duration_text(invocation.seconds()), description_text(world.description)),
      json};
}

class Bake final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"bake", "Mesh every level of a volume into a pack (.tbp)",
            "  terrabake bake helens.tbv -o helens.tbp\n"
            "  terrabake bake helens.tbv -o helens.tbp --levels 3"};
  }

  void add_flags(Flags& flags) override {
    add_input(flags, "VOLUME", "A .tbv file", input_);
    add_output(flags, "The pack to write", output_);
    add_bake_flags(flags, options_);
  }

  Outcome run(const Invocation& invocation) override {
    return bake_to_file([&] { return open_volume(InputFile(input_)); }, {&input_, 1}, output_, options_, invocation);
  }

 private:
  Path input_;
  Path output_;
  BakeOptions options_;
};

class Build final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"build", "Import and bake in one go, with the same result",
            "  terrabake build helens.dem -o helens.tbp\n"
            "  terrabake build tiles/*.tif -o valley.tbp --voxel-size 10 --closed"};
  }

  void add_flags(Flags& flags) override {
    add_sources(flags, sources_);
    add_output(flags, "The pack to write", output_);
    add_import_flags(flags, import_options_);
    add_bake_flags(flags, bake_options_);
  }

  Outcome run(const Invocation& invocation) override {
    const auto open = [&] { return open_world(sources_, import_options_, invocation.reporter); };
    return bake_to_file(open, sources_, output_, bake_options_, invocation);
  }

 private:
  std::vector<Path> sources_;
  Path output_;
  ImportOptions import_options_;
  BakeOptions bake_options_;
};

}  // namespace

std::unique_ptr<Command> bake_command() { return std::make_unique<Bake>(); }
std::unique_ptr<Command> build_command() { return std::make_unique<Build>(); }

}  // namespace terrabake
