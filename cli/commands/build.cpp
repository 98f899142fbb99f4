#include "arguments/file_arguments.hpp"
#include "commands/outputs.hpp"
#include "make/depfile.hpp"
#include "options/bake_flags.hpp"
#include "options/import_flags.hpp"
#include "options/values.hpp"
#include "recipes/recipe.hpp"

namespace terrabake {
namespace {

class Build final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"build", "Make a pack from sources or a recipe: import, sculpt and bake in one go",
            "  terrabake build helens.dem -o helens.tbp\n"
            "  terrabake build tiles/*.tif -o valley.tbp --voxel-size 10 --closed\n"
            "  terrabake build world.toml -o world.tbp --cache .cache --depfile world.d"};
  }

  void add_flags(CommandFlags& flags) override {
    add_sources(flags, "A heightmap or its tiles, a mesh, a VDB file, or a recipe (.toml)", sources_);
    add_output(flags, "The pack to write", output_);
    flags.option("--depfile", "FILE", "List every file that was read, for Make and Ninja",
                 [&](Flags::Text text) { depfile_ = to_path(text); });
    add_voxel_flags(flags, import_options_);
    add_source_flags(flags, import_options_);
    add_bake_flags(flags, bake_options_);
  }

  Outcome run(const Invocation& invocation) override {
    require_fit_output(output_, ".tbp", sources_);
    PackWriter file(output_);
    const Recipe recipe = open_recipe(sources_, invocation.given, invocation.reporter);
    std::vector<Path> taken = recipe.world.inputs;
    const auto claim = [&](const Path& output, const std::string& extension) {
      require_fit_output(output, extension, taken);
      taken.push_back(output);
    };
    claim(output_, ".tbp");
    for (const ExportOptions& wanted : recipe.exports)
      claim(wanted.output, lower_case(wanted.output.extension().string()));
    std::optional<OutputFile> depfile;
    if (depfile_) {
      claim(*depfile_, ".d");
      depfile.emplace(*depfile_).write(bytes_of(depfile_text(output_, recipe.world.inputs)));
    }

    Outcome outcome = store_pack(recipe.world, sources_[0], recipe.bake, file, output_, invocation);
    Json& exports = outcome.json["exports"] = Json::array();
    for (const ExportOptions& wanted : recipe.exports) {
      const Outcome exported = store_export(wanted, output_, [&] { return recipe.world; }, invocation);
      outcome.text += exported.text;
      exports.push_back(exported.json);
    }
    if (depfile) depfile->commit();
    outcome.json["seconds"] = invocation.seconds();
    return outcome;
  }

 private:
  std::vector<Path> sources_;
  Path output_;
  std::optional<Path> depfile_;
  // These two only check the flags; the recipe gets them as they were typed.
  ImportOptions import_options_;
  BakeOptions bake_options_;
};

}  // namespace

std::unique_ptr<Command> build_command() { return std::make_unique<Build>(); }

}  // namespace terrabake
