#include "plugin/hosts/clang/variables.h"

#include "plugin/frontend/lower/marks.h"

#include <clang/AST/ASTContext.h>
#include <clang/Basic/SourceManager.h>
#include <llvm/IR/Instructions.h>
#include <llvm/Support/xxhash.h>

using namespace clang;

namespace {

bool is_plain_access(const llvm::Use &use, const llvm::Type *type) {
    if (const auto *load = dyn_cast<llvm::LoadInst>(use.getUser()))
        return load->isSimple() && load->getType() == type;
    const auto *store = dyn_cast<llvm::StoreInst>(use.getUser());
    return store && store->isSimple() && use.getOperandNo() == llvm::StoreInst::getPointerOperandIndex() &&
           store->getValueOperand()->getType() == type;
}

// Returns whether there is any other use.
bool mark_accesses(llvm::GlobalVariable &global, llvm::Metadata *key, const RecordTable &records) {
    llvm::Metadata *path = records.list({records.number(false), key, records.number(0)});
    bool is_addressed = false;
    global.removeDeadConstantUsers();
    for (const llvm::Use &use : global.uses()) {
        if (!is_plain_access(use, global.getValueType())) {
            is_addressed = true;
            continue;
        }
        SmallVector<llvm::Metadata *, 2> paths(use.getOperandNo());
        paths.push_back(path);
        cast<llvm::Instruction>(use.getUser())->setMetadata(LOWER_MEMBERS_KIND, records.list(paths));
    }
    return is_addressed;
}

} // namespace

void describe_variable(llvm::GlobalVariable &global, const VarDecl &source, RecordTable &records) {
    const ASTContext &ast = source.getASTContext();
    QualType type = source.getType();
    if (!type->isPointerType() || type.isConstQualified() || type.isVolatileQualified() ||
        global.isThreadLocal() || !global.getValueType()->isPointerTy() ||
        global.getMetadata(LOWER_RECORD_KIND))
        return;
    std::string name = ("variable " + source.getName()).str();
    std::string identity = name + ' ' + spell(ast, type->getPointeeType().getCanonicalType());
    llvm::Metadata *key = records.number(int64_t(llvm::xxh3_64bits(identity) | 1));
    // The linker may give a weak one another value, and its symbols may lead into a section.
    bool is_addressed = mark_accesses(global, key, records) || global.hasSection() || source.isWeak();
    bool is_from_system = ast.getSourceManager().isInSystemHeader(source.getFirstDecl()->getLocation());
    llvm::Metadata *member = records.list({records.text(source.getName()), records.number(0),
                                           records.type(type), nullptr, records.number(is_addressed)});
    global.setMetadata(LOWER_RECORD_KIND, records.list(key));
    global.getParent()
        ->getOrInsertNamedMetadata(LOWER_RECORDS_TABLE)
        ->addOperand(
            records.list({key, records.text(name), records.number(size_of(ast, type)), records.number(false),
                          records.number(is_from_system), records.list(member)}));
}
