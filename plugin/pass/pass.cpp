// The entry point for opt: the pass `ai-check<name=value;...>`.
#include <llvm/ADT/StringExtras.h>
#include <llvm/IR/Module.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Passes/PassPlugin.h>

extern "C" {
#include "plugin/pass/host.h"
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

} // namespace

extern "C" __attribute__((visibility("default"))) PassPluginLibraryInfo llvmGetPassPluginInfo() {
    return {LLVM_PLUGIN_API_VERSION, "ai-check", AI_VERSION,
            [](PassBuilder &builder) { builder.registerPipelineParsingCallback(parse_pass); }};
}
