#include "plugin/hosts/clang/signatures.h"

#include "plugin/frontend/lower/marks.h"
#include "plugin/hosts/clang/arguments.h"
#include "plugin/hosts/clang/variables.h"

#include <clang/AST/ASTContext.h>
#include <clang/AST/GlobalDecl.h>
#include <clang/Basic/SourceManager.h>
#include <llvm/IR/DebugInfoMetadata.h>

using namespace clang;

namespace {

// The definition has the names that the body uses.
const FunctionDecl &best_declaration(const FunctionDecl &function) {
    const FunctionDecl *definition = function.getDefinition();
    if (definition)
        return *definition;
    auto is_named = [](const ParmVarDecl *parameter) { return parameter->getIdentifier() != nullptr; };
    for (const FunctionDecl *each : function.getMostRecentDecl()->redecls())
        if (llvm::any_of(each->parameters(), is_named))
            return *each;
    return *function.getMostRecentDecl();
}

// From the source's parameters to those of the IR. A count that is not one integer there is dropped.
StatedSize renumber(StatedSize size, const Arguments &arguments) {
    bool is_lost = false;
    for (uint32_t *number : {&size.counter, &size.factor}) {
        const llvm::Argument *argument =
            *number && *number <= arguments.size() ? arguments[*number - 1] : nullptr;
        is_lost |= *number && (!argument || !argument->getType()->isIntegerTy());
        *number = argument ? argument->getArgNo() + 1 : 0;
    }
    if (is_lost)
        size.counter = size.factor = 0;
    if (size.counter)
        size.count = 0;
    return size;
}

class DeclarationWriter {
    CodeGenerator &generator;
    llvm::Module &module;
    RecordTable &records;
    SizeReader &reader;
    // Static locals, by their names and lines. Null if that is not enough to tell their types.
    std::map<std::pair<StringRef, unsigned>, const VarDecl *> static_locals;
    llvm::DenseMap<const llvm::GlobalVariable *, const VarDecl *> variables; // the others

    // Null unless the IR has the value as the source has it. An old-style definition promotes it, for one.
    static QualType type_if_kept(const ASTContext &ast, QualType type, const llvm::Type *actual) {
        bool is_kept = type->isPointerType() ? actual->isPointerTy()
                                             : type->isIntegerType() && !type->isIncompleteType() &&
                                                   actual->isIntegerTy(ast.getIntWidth(type));
        return is_kept ? type.getUnqualifiedType() : QualType();
    }

    llvm::MDNode *describe_value(StringRef name, QualType type, const StatedSize &size) {
        return records.list({records.text(name), records.type(type), records.stated(size)});
    }

    llvm::MDNode *describe_copy(const ASTContext &ast, StringRef name, QualType type,
                                llvm::Argument *argument) {
        storage[argument] = record_in(type);
        return describe_value(name, ast.getPointerType(type.getUnqualifiedType()), {});
    }

    void describe_function(const FunctionDecl &source, llvm::Function &function) {
        const ASTContext &ast = source.getASTContext();
        Arguments arguments = find_arguments(generator, source, function);
        SmallVector<StatedSize> sizes = reader.sizes_of(source);
        SmallVector<llvm::Metadata *> values(function.arg_size() + 1);
        values[0] = describe_value("", type_if_kept(ast, source.getReturnType(), function.getReturnType()),
                                   renumber(sizes.back(), arguments));
        if (function.hasParamAttribute(0, llvm::Attribute::StructRet))
            values[1] = describe_copy(ast, "", source.getReturnType(), function.getArg(0));
        for (unsigned i = 0; i < arguments.size(); i++) {
            const ParmVarDecl *parameter = source.getParamDecl(i);
            QualType type = parameter->getType();
            if (!arguments[i])
                continue;
            values[arguments[i]->getArgNo() + 1] =
                type->isRecordType() && is_passed_in_memory(generator, source, i)
                    ? describe_copy(ast, parameter->getName(), type, arguments[i])
                    : describe_value(parameter->getName(), type_if_kept(ast, type, arguments[i]->getType()),
                                     renumber(sizes[i], arguments));
        }
        function.setMetadata(LOWER_SIGNATURE_KIND, records.list(values));
    }

    void visit_function(const FunctionDecl &source) {
        if (!source.isUsed() && !source.doesThisDeclarationHaveABody())
            return;
        for (const Decl *inner : source.decls())
            visit(inner);
        llvm::Function *function = module.getFunction(generator.GetMangledName(&source));
        if (function && !function->getMetadata(LOWER_SIGNATURE_KIND))
            describe_function(best_declaration(source), *function);
    }

    void visit_variable(const VarDecl &source) {
        const ASTContext &ast = source.getASTContext();
        if (source.isStaticLocal()) {
            unsigned line = ast.getSourceManager().getPresumedLineNumber(source.getLocation());
            auto entry = static_locals.try_emplace({source.getName(), line}, &source).first;
            if (entry->second && !ast.hasSameType(entry->second->getType(), source.getType()))
                entry->second = nullptr;
        } else if (source.hasGlobalStorage() &&
                   (source.getType()->isPointerType() || record_in(source.getType()))) {
            if (const llvm::GlobalVariable *global = module.getNamedGlobal(generator.GetMangledName(&source)))
                variables[global] = &source;
        }
    }

    // May be null unless it is a pointer or holds records.
    const VarDecl *source_of(const llvm::GlobalVariable &global) const {
        if (const VarDecl *source = variables.lookup(&global))
            return source;
        SmallVector<llvm::DIGlobalVariableExpression *, 1> descriptions;
        global.getDebugInfo(descriptions);
        const llvm::DIGlobalVariable *variable =
            descriptions.empty() ? nullptr : descriptions[0]->getVariable();
        if (!variable || !isa_and_nonnull<llvm::DILocalScope>(variable->getScope()))
            return nullptr;
        auto entry = static_locals.find({variable->getName(), variable->getLine()});
        return entry == static_locals.end() ? nullptr : entry->second;
    }

  public:
    RecordStorage storage;

    DeclarationWriter(CodeGenerator &generator, RecordTable &records, SizeReader &reader)
        : generator(generator), module(*generator.GetModule()), records(records), reader(reader) {}

    void visit(const Decl *declaration) {
        if (const auto *function = dyn_cast<FunctionDecl>(declaration))
            visit_function(*function);
        else if (const auto *variable = dyn_cast<VarDecl>(declaration))
            visit_variable(*variable);
    }

    void describe_globals() {
        for (llvm::GlobalVariable &global : module.globals()) {
            // Its type in the IR is that of its initialiser, which need not be the record's.
            const VarDecl *source = source_of(global);
            const RecordDecl *record =
                source ? record_in(source->getType()) : records.record_of(global.getValueType());
            if (record) {
                storage[&global] = record;
                global.setMetadata(LOWER_RECORD_KIND, records.list(records.key(record)));
            } else if (source) {
                describe_variable(global, *source, records);
            }
        }
    }
};

} // namespace

RecordStorage describe_declarations(CodeGenerator &generator, ArrayRef<Decl *> declarations,
                                    RecordTable &records, SizeReader &sizes) {
    DeclarationWriter writer(generator, records, sizes);
    for (const Decl *declaration : declarations)
        writer.visit(declaration);
    writer.describe_globals();
    return std::move(writer.storage);
}
