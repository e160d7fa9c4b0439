#include "plugin/hosts/clang/accesses.h"

#include "plugin/frontend/lower/marks.h"

#include <clang/AST/ASTContext.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Operator.h>

using namespace clang;
using llvm::GEPOperator;
using llvm::Instruction;
using llvm::Value;

namespace {

struct FieldPath {
    SmallVector<const FieldDecl *, MOST_PATH_STEPS> steps;
    bool starts_in_union = false;

    void restart() {
        starts_in_union |=
            llvm::any_of(steps, [](const FieldDecl *step) { return step->getParent()->isUnion(); });
        steps.clear();
    }

    void add(const FieldDecl *field) {
        if (!steps.empty() && (steps.size() == MOST_PATH_STEPS || !steps.back()->getType()->isRecordType() ||
                               record_in(steps.back()->getType()) != field->getParent()))
            restart();
        steps.push_back(field);
    }
};

// An address that lies `offset` bytes into a record, or into an array of them, which `start` points to.
struct RecordPlace {
    const RecordDecl *record;
    const Value *start;
    int64_t offset;
};

// The same address, if the value only passes one on; otherwise null.
const Value *passed_address(const Value *value) {
    if (const auto *cast = dyn_cast<llvm::AddrSpaceCastOperator>(value))
        return cast->getPointerOperand();
    const auto *call = dyn_cast<llvm::IntrinsicInst>(value);
    bool passes = call && (call->getIntrinsicID() == llvm::Intrinsic::ptr_annotation ||
                           call->getIntrinsicID() == llvm::Intrinsic::threadlocal_address);
    return passes ? call->getArgOperand(0) : nullptr;
}

// The operand that is the address which a load, a store or an atomic update accesses, or null.
const llvm::Use *accessed_address(const Instruction &instruction) {
    if (isa<llvm::LoadInst, llvm::AtomicRMWInst, llvm::AtomicCmpXchgInst>(instruction))
        return &instruction.getOperandUse(0);
    return isa<llvm::StoreInst>(instruction) ? &instruction.getOperandUse(1) : nullptr;
}

const Value *accessed_value(const Instruction &access) {
    return isa<llvm::LoadInst>(access) ? &access : access.getOperand(isa<llvm::StoreInst>(access) ? 0 : 1);
}

bool is_aggregate(const FieldDecl *field) {
    return field->getType()->isRecordType() || field->getType()->isArrayType();
}

const FieldDecl *field_at(const RecordDecl *record, int64_t offset) {
    for (const FieldDecl *field : record->fields())
        if (!field->isBitField() && offset_of(field) <= offset &&
            offset - offset_of(field) < size_of(record->getASTContext(), field->getType()))
            return field;
    return nullptr;
}

class AccessWriter {
    const llvm::DataLayout &layout;
    const Tracers &tracers;
    const RecordStorage &storage;
    RecordTable &records;
    FieldSet &addressed;

    // Down to a member's tracer, or to what is not computed from another address.
    const Value *skip_copies(const Value *address) const {
        while (!tracers.field_of(address) && passed_address(address))
            address = passed_address(address);
        return address;
    }

    // It has no steps unless the address is that of a member.
    FieldPath path_to(const Value *address) const {
        SmallVector<const FieldDecl *> fields; // last first, and null for an index
        while (address) {
            address = skip_copies(address);
            const auto *gep = dyn_cast<GEPOperator>(address);
            if (const FieldDecl *field = tracers.field_of(address)) {
                fields.push_back(field);
                address = skip_copies(passed_address(address));
                if (gep = dyn_cast<GEPOperator>(address); gep && !field->getParent()->isUnion())
                    address = gep->getPointerOperand();
            } else if (gep) {
                fields.push_back(nullptr);
                address = gep->getPointerOperand();
            } else {
                address = tracers.copy_of(address) ? cast<llvm::CallInst>(address)->getArgOperand(0)
                                                   : first_element(address);
                fields.push_back(nullptr);
            }
        }
        FieldPath path;
        for (const FieldDecl *field : llvm::reverse(fields))
            field ? path.add(field) : path.restart();
        return path;
    }

    // Where the loop that initialises an array starts, if the value is its cursor; otherwise null.
    static const Value *first_element(const Value *value) {
        const auto *phi = dyn_cast<llvm::PHINode>(value);
        return phi && phi->getName().starts_with("arrayinit.cur") ? phi->getIncomingValue(0) : nullptr;
    }

    const RecordDecl *record_at(const Value *address) {
        if (const FieldDecl *field = tracers.field_of(address))
            return record_in(field->getType());
        if (const TracedRecords *copy = tracers.copy_of(address))
            return copy->target;
        if (const auto *local = dyn_cast<llvm::AllocaInst>(address))
            return records.record_of(local->getAllocatedType());
        if (const Value *first = first_element(address))
            return record_at(skip_copies(first));
        const auto *gep = dyn_cast<GEPOperator>(address);
        if (!gep)
            return storage.lookup(address);
        bool is_index = gep->getNumIndices() == 1 || gep->getSourceElementType()->isArrayTy();
        return is_index ? records.record_of(gep->getResultElementType()) : nullptr;
    }

    // The record is null if the address is not known to be in one, or is in a member that is none.
    RecordPlace place_of(const Value *address) {
        for (int64_t offset = 0;;) {
            address = skip_copies(address);
            const RecordDecl *record = record_at(address);
            const auto *gep = dyn_cast<GEPOperator>(address);
            llvm::APInt step(layout.getIndexTypeSizeInBits(address->getType()), 0);
            if (record || !gep || !gep->accumulateConstantOffset(layout, step))
                return {record, address, offset};
            offset += step.getSExtValue();
            address = gep->getPointerOperand();
        }
    }

    bool fills(llvm::Type *type, const FieldDecl *field) const {
        const ASTContext &ast = field->getASTContext();
        SourceKind kind = kind_of(ast, field->getType());
        return !is_aggregate(field) && !type->isScalableTy() &&
               int64_t(layout.getTypeAllocSize(type)) == size_of(ast, field->getType()) &&
               (kind == SOURCE_OTHER || (kind == SOURCE_INTEGER ? type->isIntegerTy() : type->isPointerTy()));
    }

    // Extends the path to the scalar at an offset, or leaves it without steps. Returns false if a union or
    // the scalar's type leaves in doubt what is accessed.
    bool descend(FieldPath &path, const RecordDecl *record, int64_t offset, llvm::Type *type) const {
        while (record && !record->isUnion()) {
            const FieldDecl *field = field_at(record, offset);
            if (!field)
                break;
            const ASTContext &ast = field->getASTContext();
            path.add(field);
            offset = (offset - offset_of(field)) % size_of(ast, ast.getBaseElementType(field->getType()));
            if (!is_aggregate(field) && !offset && fills(type, field))
                return true;
            if (!is_aggregate(field))
                break;
            record = record_in(field->getType());
        }
        path.steps.clear();
        return !record;
    }

    // The instrumentation finds a `counted_by` field from the struct, or from the array that it counts.
    FieldPath path_to_count(const llvm::LoadInst &load) {
        const auto *gep = dyn_cast<GEPOperator>(load.getPointerOperand());
        llvm::APInt offset(layout.getIndexTypeSizeInBits(load.getPointerOperandType()), 0);
        if (!gep || !gep->accumulateConstantOffset(layout, offset))
            return {};
        FieldPath path = path_to(gep->getPointerOperand());
        const RecordDecl *record = records.record_of(gep->getSourceElementType());
        if (!record && !path.steps.empty()) {
            record = path.steps.back()->getParent();
            offset += offset_of(path.steps.pop_back_val());
        }
        descend(path, record, offset.getSExtValue(), load.getType());
        return path;
    }

    llvm::Metadata *describe(const FieldPath &path) {
        if (path.steps.empty())
            return nullptr;
        SmallVector<llvm::Metadata *> items = {records.number(path.starts_in_union)};
        for (const FieldDecl *step : path.steps)
            items.append({records.key(step->getParent()), records.number(step->getFieldIndex())});
        return records.list(items);
    }

    void set_member(Instruction &instruction, unsigned operand, const FieldPath &path) {
        llvm::Metadata *description = describe(path);
        if (!description)
            return;
        SmallVector<llvm::Metadata *> paths;
        if (const llvm::MDNode *earlier = instruction.getMetadata(LOWER_MEMBERS_KIND))
            paths.append(earlier->op_begin(), earlier->op_end());
        paths.resize(operand);
        paths.push_back(description);
        instruction.setMetadata(LOWER_MEMBERS_KIND, records.list(paths));
    }

    void set_records(Instruction &instruction, TracedRecords traced) {
        if (traced.target || traced.source)
            instruction.setMetadata(LOWER_RECORD_KIND,
                                    records.list({records.key(traced.target), records.key(traced.source)}));
    }

    // Clang selects no member when it stores the few parts of a constant initialiser that are not zero, and
    // when it moves a record to or from registers.
    void describe_unselected(Instruction &access, const llvm::Use &address) {
        const Value *value = accessed_value(access);
        RecordPlace place = place_of(address);
        if (!place.record || value->getName().starts_with("bf."))
            return;
        if (isa<llvm::Constant>(value)) {
            FieldPath path = path_to(place.start);
            if (descend(path, place.record, place.offset % std::max<int64_t>(size_of(place.record), 1),
                        value->getType())) {
                set_member(access, address.getOperandNo(), path);
                return;
            }
        }
        set_records(access, {place.record, nullptr});
    }

    void describe_scalar(Instruction &access, const llvm::Use &address) {
        const FieldDecl *field = tracers.field_of(skip_copies(address));
        if (field && fills(accessed_value(access)->getType(), field))
            set_member(access, address.getOperandNo(), path_to(address));
        else if (isa<llvm::LoadInst>(access) && access.getName().contains("counted_by.load"))
            set_member(access, 0, path_to_count(cast<llvm::LoadInst>(access)));
        else
            describe_unselected(access, address);
    }

    // Of a copy or a fill that the source does not spell as a call.
    const RecordDecl *record_around(const Value *address) {
        RecordPlace place = place_of(address);
        const FieldDecl *field = tracers.field_of(place.start);
        return !place.record && field ? field->getParent() : place.record;
    }

    void describe_call(llvm::CallBase &call) {
        const TracedRecords *spelled =
            call.arg_empty() ? nullptr : tracers.copy_of(*std::prev(call.arg_end()));
        const auto *block = dyn_cast<llvm::MemIntrinsic>(&call);
        if (block)
            spelled = tracers.copy_of(block->getLength());
        for (unsigned i = 0; i < call.arg_size(); i++)
            if (call.getArgOperand(i)->getType()->isPointerTy() && (block || call.isByValArgument(i)))
                set_member(call, i, path_to(call.getArgOperand(i)));
        if (spelled && (block || (*std::prev(call.arg_end()))->getType()->isIntegerTy())) {
            set_records(call, *spelled);
        } else if (const auto *copy = dyn_cast<llvm::MemTransferInst>(&call)) {
            const RecordDecl *target = record_around(copy->getRawDest());
            const RecordDecl *source = record_around(copy->getRawSource());
            // A constant initialiser may have a type of its own, and so may the temporary for registers.
            bool is_whole = !source && place_of(copy->getRawDest()).record;
            set_records(call, {target, is_whole ? target : source});
        } else if (block) {
            set_records(call, {record_around(block->getRawDest()), nullptr});
        }
    }

    // The parts of a complex number, say, are accessed without a path.
    void check_uses(const Instruction &tracer, const FieldDecl *field) {
        for (const llvm::Use &use : tracer.uses()) {
            const auto &user = *cast<Instruction>(use.getUser());
            if (accessed_address(user) != &use || !fills(accessed_value(user)->getType(), field))
                addressed.insert(field);
        }
    }

  public:
    AccessWriter(const llvm::Module &module, const Tracers &tracers, const RecordStorage &storage,
                 RecordTable &records, FieldSet &addressed)
        : layout(module.getDataLayout()), tracers(tracers), storage(storage), records(records),
          addressed(addressed) {}

    void visit(Instruction &instruction) {
        if (const llvm::Use *address = accessed_address(instruction)) {
            describe_scalar(instruction, *address);
        } else if (isa<llvm::AllocaInst>(instruction)) {
            set_records(instruction, {record_at(&instruction), nullptr});
        } else if (const FieldDecl *field = tracers.field_of(&instruction)) {
            if (!is_aggregate(field))
                check_uses(instruction, field);
        } else if (auto *call = dyn_cast<llvm::CallBase>(&instruction)) {
            describe_call(*call);
        }
    }
};

} // namespace

void describe_accesses(llvm::Module &module, const Tracers &tracers, const RecordStorage &storage,
                       RecordTable &records, FieldSet &addressed) {
    AccessWriter writer(module, tracers, storage, records, addressed);
    for (llvm::Function &function : module)
        for (Instruction &instruction : instructions(function))
            writer.visit(instruction);
}
