#include "plugin/hosts/clang/records.h"

#include "plugin/frontend/lower/marks.h"

#include <clang/AST/ASTContext.h>
#include <clang/AST/RecordLayout.h>
#include <clang/Basic/SourceManager.h>
#include <clang/CodeGen/CodeGenABITypes.h>
#include <llvm/IR/Constants.h>
#include <llvm/Support/xxhash.h>

using namespace clang;

namespace {

// Through pointers and arrays.
bool leads_to(QualType type, const RecordDecl *record) {
    while (type->getBaseElementTypeUnsafe()->isPointerType())
        type = type->getBaseElementTypeUnsafe()->getPointeeType();
    return record_in(type) == record;
}

// The member, variable or typedef in whose declaration a record is defined, or null.
const NamedDecl *declarator_of(const RecordDecl *record) {
    const Decl *next = record->getNextDeclInContext();
    while (isa_and_nonnull<TagDecl>(next))
        next = next->getNextDeclInContext();
    if (const auto *value = dyn_cast_or_null<ValueDecl>(next))
        return leads_to(value->getType(), record) ? value : nullptr;
    const auto *alias = dyn_cast_or_null<TypedefNameDecl>(next);
    return alias && leads_to(alias->getUnderlyingType(), record) ? alias : nullptr;
}

// No name depends on the file's other declarations, nor on where the header was found.
std::string name_of(const RecordDecl *record) {
    if (record->getIdentifier())
        return (record->getKindName() + " " + record->getName()).str();
    if (const TypedefNameDecl *alias = record->getTypedefNameForAnonDecl())
        return alias->getName().str();
    const NamedDecl *declarator = declarator_of(record);
    if (const auto *field = dyn_cast_or_null<FieldDecl>(declarator))
        return name_of(field->getParent()) + "." +
               (field->getIdentifier() ? field->getName().str() : std::to_string(field->getFieldIndex() + 1));
    return (record->getKindName() + " (" + (declarator ? declarator->getName() : "unnamed") + ")").str();
}

int64_t length_of(const ASTContext &ast, QualType type) {
    if (!type->isArrayType())
        return 0;
    const ConstantArrayType *array = ast.getAsConstantArrayType(type);
    uint64_t length = array ? ast.getConstantArrayElementCount(array) : 0;
    return length ? int64_t(length) : -1;
}

// Without the `struct.` before it and the number after it.
StringRef name_in_ir(const RecordDecl *record) {
    const TypedefNameDecl *alias = record->getTypedefNameForAnonDecl();
    return record->getIdentifier() ? record->getName() : alias ? alias->getName() : "anon";
}

} // namespace

const RecordDecl *record_in(QualType type) {
    const RecordDecl *record = type->getBaseElementTypeUnsafe()->getAsRecordDecl();
    record = record ? record->getDefinition() : nullptr;
    return record && !record->isInvalidDecl() ? record : nullptr;
}

std::string spell(const ASTContext &ast, QualType type) {
    const RecordDecl *record = type->isRecordType() ? record_in(type) : nullptr;
    if (record && !type->getAs<TypedefType>())
        return name_of(record);
    PrintingPolicy policy = ast.getPrintingPolicy();
    policy.AnonymousTagLocations = false;
    return type.getUnqualifiedType().getAsString(policy);
}

SourceKind kind_of(const ASTContext &ast, QualType type) {
    if (type.isVolatileQualified() || type->isIncompleteType())
        return SOURCE_OTHER;
    if (type->isIntegerType())
        return ast.getTypeSize(type) <= 64 ? SOURCE_INTEGER : SOURCE_OTHER;
    if (type->isPointerType())
        return type->isFunctionPointerType() ? SOURCE_FUNCTION_POINTER : SOURCE_POINTER;
    return type->isRecordType() ? SOURCE_RECORD : SOURCE_OTHER;
}

int64_t size_of(const ASTContext &ast, QualType type) {
    bool is_fixed = !type->isIncompleteType() && !type->isFunctionType() && !type->isSizelessType() &&
                    type->isConstantSizeType();
    return is_fixed ? ast.getTypeSizeInChars(type).getQuantity() : 0;
}

int64_t size_of(const RecordDecl *record) {
    return record->getASTContext().getASTRecordLayout(record).getSize().getQuantity();
}

int64_t offset_of(const FieldDecl *field) {
    const ASTContext &ast = field->getASTContext();
    return int64_t(ast.getFieldOffset(field) / ast.getCharWidth());
}

RecordTable::RecordTable(ASTContext &ast, CodeGenerator &generator, ArrayRef<const RecordDecl *> definitions)
    : ast(ast), generator(generator), context(generator.GetModule()->getContext()) {
    for (const RecordDecl *record : definitions)
        unconverted[name_in_ir(record)].push_back(record);
}

void RecordTable::convert(SmallVectorImpl<const RecordDecl *> &records) {
    for (const RecordDecl *record : records) {
        QualType type = ast.getTypeDeclType(static_cast<const TypeDecl *>(record));
        converted[CodeGen::convertTypeForMemory(generator.CGM(), type)] = record;
    }
    records.clear();
}

// Converting every record of the headers would take long, so the name narrows the search.
const RecordDecl *RecordTable::record_of(llvm::Type *type) {
    while (type->isArrayTy())
        type = type->getArrayElementType();
    auto *structure = dyn_cast<llvm::StructType>(type);
    if (!structure || !structure->hasName() || structure->isOpaque())
        return nullptr;
    if (!converted.contains(type))
        convert(unconverted[structure->getName().split('.').second.split('.').first]);
    if (!converted.contains(type))
        for (auto &entry : unconverted)
            convert(entry.second);
    return converted[type];
}

// Equal for the same declaration in two files, even if only one of them knows what a member points to.
uint64_t RecordTable::key_of(const RecordDecl *record) {
    if (uint64_t known = keys.lookup(record))
        return known;
    std::string layout;
    llvm::raw_string_ostream out(layout);
    out << name_of(record) << ' ' << record->isUnion() << ' ' << size_of(record);
    for (const FieldDecl *field : record->fields()) {
        QualType element = ast.getBaseElementType(field->getType());
        const RecordDecl *inner = record_in(element);
        out << ';' << field->getName() << ' ' << ast.getFieldOffset(field) << ' ' << field->isBitField()
            << ' ' << kind_of(ast, element) << ' ' << element->isSignedIntegerOrEnumerationType() << ' '
            << size_of(ast, element) << ' ' << length_of(ast, field->getType()) << ' '
            << (inner ? key_of(inner) : 0);
        if (element->isPointerType())
            out << spell(ast, element->getPointeeType().getCanonicalType());
    }
    uint64_t key = llvm::xxh3_64bits(layout) | 1;
    keys[record] = key;
    return key;
}

llvm::Metadata *RecordTable::number(int64_t value) const {
    return llvm::ConstantAsMetadata::get(
        llvm::ConstantInt::getSigned(llvm::Type::getInt64Ty(context), value));
}

llvm::Metadata *RecordTable::text(StringRef value) const {
    return llvm::MDString::get(context, value);
}

llvm::MDNode *RecordTable::list(ArrayRef<llvm::Metadata *> items) const {
    return llvm::MDTuple::get(context, items);
}

llvm::Metadata *RecordTable::key(const RecordDecl *record) {
    return number(record ? int64_t(key_of(record)) : 0);
}

llvm::MDNode *RecordTable::type(QualType type) {
    if (type.isNull())
        return nullptr;
    if (llvm::MDNode *known = types.lookup(type))
        return known;
    QualType element = ast.getBaseElementType(type);
    SourceKind kind = kind_of(ast, element);
    bool points = kind == SOURCE_POINTER;
    QualType pointee = points ? element->getPointeeType() : QualType();
    const RecordDecl *record = record_in(points && pointee->isRecordType() ? pointee : element);
    return types[type] =
               list({number(kind), number((points ? pointee : element)->isSignedIntegerOrEnumerationType()),
                     number(points && ast.getBaseElementType(pointee).isConstQualified()),
                     number(points && pointee->isCharType()), number(size_of(ast, element)),
                     number(length_of(ast, type)), key(record), number(points ? size_of(ast, pointee) : 0),
                     text(points ? spell(ast, pointee) : "")});
}

llvm::MDNode *RecordTable::stated(const StatedSize &size) const {
    if (!size.is_nonnull && !size.is_string && !size.counter && !size.count)
        return nullptr;
    return list({number(size.is_nonnull), number(size.is_string), number(size.counts_bytes),
                 number(size.may_be_null), number(size.counter), number(size.factor), number(size.count)});
}

llvm::MDNode *RecordTable::describe(const RecordDecl *record, const FieldSet &addressed, SizeReader &sizes) {
    SmallVector<llvm::Metadata *> members;
    // Clang accesses the members of its own records, such as that of `va_list`, without selecting them.
    for (const FieldDecl *field : record->fields())
        members.push_back(
            list({text(field->getName()), number(offset_of(field)),
                  type(field->isBitField() ? QualType() : field->getType()), stated(sizes.size_of(field)),
                  number(record->isImplicit() || addressed.contains(field))}));
    const SourceManager &sources = ast.getSourceManager();
    return list({key(record), text(name_of(record)), number(size_of(record)), number(record->isUnion()),
                 number(sources.isInSystemHeader(record->getLocation())), list(members),
                 text(sources.getFilename(sources.getExpansionLoc(record->getLocation())))});
}

void RecordTable::write(const FieldSet &addressed, SizeReader &sizes) {
    for (const FieldDecl *field : addressed)
        key_of(field->getParent());
    llvm::NamedMDNode *table = generator.GetModule()->getOrInsertNamedMetadata(LOWER_RECORDS_TABLE);
    // NOLINTNEXTLINE(modernize-loop-convert): describing a record adds others
    for (size_t i = 0; i < keys.size(); i++)
        table->addOperand(describe(keys.begin()[ptrdiff_t(i)].first, addressed, sizes));
}
