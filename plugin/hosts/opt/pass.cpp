// The entry point for opt: the pass `ai-check<name=value;...>`.
#include <llvm/ADT/StringExtras.h>
#include <llvm/IR/Module.h>
#include <llvm/Passes/PassBuilder.h>

extern "C" {
#include "plugin/hosts/opt/host.h"
#include "plugin/hosts/opt/version.h"
}

using namespace llvm;

namespace {

struct CheckPass : PassInfoMixin<CheckPass> {
    std::vector<std::string> parameters;

    PreservedAnalyses run(Module &module, ModuleAnalysisManager &) const {
        SmallVector<const char *> arguments;
        for (const std::string &parameter : parameters)
            arguments.push_back(parameter.c_str());
        if (const char *failure = check_ir_module(wrap(&module), arguments.data(), arguments.size()))
            module.getContext().emitError(failure);
        return PreservedAnalyses::all();
    }

    static StringRef name() {
        return "ai-check";
    }

    static bool isRequired() {
        return true;
    }
};

bool parse_pass(StringRef text, ModulePassManager &passes, ArrayRef<PassBuilder::PipelineElement>) {
    if (!text.consume_front(CheckPass::name()) ||
        !(text.empty() || (text.consume_front("<") && text.consume_back(">"))))
        return false;
    CheckPass pass;
    for (StringRef parameter : split(text, ';'))
        if (!parameter.empty())
            pass.parameters.push_back(parameter.str());
    passes.addPass(std::move(pass));
    return true;
}

// Another version's PassBuilder has another layout. The pass stays unknown there, so opt cannot seem to run
// it.
void register_pass(PassBuilder &builder) {
    if (loaded_llvm_version() == LLVM_VERSION_MAJOR)
        builder.registerPipelineParsingCallback(parse_pass);
}

} // namespace

// PassPluginLibraryInfo as the LLVM that asks knows it. It is built in the caller's memory, which before
// LLVM 22 ends ahead of the last field.
struct PluginInfo {
    uint32_t api_version = 1;
    const char *name = "ai-check";
    const char *version = AI_VERSION;
    void (*register_callbacks)(PassBuilder &) = register_pass;
    void (*before_code_generation)();

    explicit PluginInfo(unsigned llvm_version) {
        if (llvm_version >= 22) {
            api_version = 2;
            before_code_generation = nullptr;
        }
    }

    PluginInfo(const PluginInfo &) = delete;
};

// NOLINTNEXTLINE(misc-use-internal-linkage): LLVM looks it up by that name
__attribute__((visibility("default"))) PluginInfo plugin_info() asm("llvmGetPassPluginInfo");

PluginInfo plugin_info() {
    return PluginInfo(loaded_llvm_version());
}
