#include "io/staged_file.h"

#include "support/error.h"

#include <cpl_conv.h>

#include <random>
#include <set>

namespace voronoi {

namespace fs = std::filesystem;

namespace {

void throwIfFailed(const std::error_code& failure) {
    if (failure)
        throw Error(Problem::WriteFailure, failure.message());
}

} // namespace

fs::path pathFromUtf8(const std::string& text) {
    return std::u8string(text.begin(), text.end());
}

std::string toUtf8(const fs::path& path) {
    const std::u8string text = path.generic_u8string();
    return {text.begin(), text.end()};
}

fs::path resolvedPath(const std::string& path) {
    std::error_code failure;
    const fs::path absolute = fs::absolute(pathFromUtf8(path), failure);
    const fs::path resolved = fs::weakly_canonical(absolute, failure);
    return failure ? absolute.lexically_normal() : resolved;
}

bool isInMemory(const std::string& path) {
    return path.starts_with("/vsimem/");
}

bool isGeodatabase(const std::string& path) {
    std::error_code ignored;
    return EQUAL(CPLGetExtension(path.c_str()), "gdb") &&
           fs::exists(pathFromUtf8(path) / "a00000001.gdbtable", ignored);
}

StagedFile::StagedFile(const std::string& target)
    : target_(pathFromUtf8(target)), isInMemory_(isInMemory(target)) {
    std::error_code failure;
    // Resolving links makes the write go through one, rather than replace it.
    if (!isInMemory_)
        target_ = resolvedPath(target);
    if (fs::exists(target_, failure) && !fs::is_regular_file(target_, failure) && !isGeodatabase(target))
        throw Error(Problem::WriteFailure, "not a regular file");
    const fs::path parent = isInMemory_ ? fs::temp_directory_path() : target_.parent_path();
    std::random_device random;
    do {
        folder_ = parent / (".voronoi-" + std::to_string(random()));
    } while (!fs::create_directory(folder_, failure) && !failure);
    throwIfFailed(failure);
    if (!fs::create_directory(folder_ / "result", failure)) {
        std::error_code ignored;
        fs::remove(folder_, ignored);
        throwIfFailed(failure);
    }
}

StagedFile::~StagedFile() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
}

std::string StagedFile::path() const {
    return toUtf8(folder_ / "result" / target_.filename());
}

std::string StagedFile::scratchPath(const std::string& name) const {
    return toUtf8(folder_ / name);
}

std::vector<std::string> StagedFile::fileNames() const {
    std::error_code failure;
    std::vector<std::string> names;
    for (const auto& entry : fs::directory_iterator(folder_ / "result", failure))
        names.insert(entry.path().filename() == target_.filename() ? names.begin() : names.end(),
                     toUtf8(entry.path().filename()));
    throwIfFailed(failure);
    return names;
}

void StagedFile::move(const fs::path& name) const {
    const fs::path source = folder_ / "result" / name;
    const fs::path destination = target_.parent_path() / name;
    if (isInMemory_) {
        if (fs::is_directory(source))
            VSIRmdirRecursive(toUtf8(destination).c_str());
        VSIUnlink(toUtf8(destination).c_str());
        if (CPLCopyTree(toUtf8(destination).c_str(), toUtf8(source).c_str()) != 0)
            throw Error(Problem::WriteFailure, "it does not fit in memory");
        return;
    }
    // A folder cannot be renamed over another, so the old one steps aside, and comes back after a failure.
    std::error_code failure;
    const bool replacesFolder = isGeodatabase(toUtf8(destination));
    if (replacesFolder)
        fs::rename(destination, folder_ / "previous", failure);
    throwIfFailed(failure);
    fs::rename(source, destination, failure);
    if (std::error_code ignored; failure && replacesFolder)
        fs::rename(folder_ / "previous", destination, ignored);
    throwIfFailed(failure);
}

void StagedFile::commit(const std::vector<std::string>& staleSuffixes,
                        const std::vector<std::string>& staleExtensions) {
    // The main file goes first: if it is locked, nothing has changed yet.
    std::set<fs::path> moved;
    for (const std::string& text : fileNames()) {
        move(pathFromUtf8(text));
        moved.insert(target_.parent_path() / pathFromUtf8(text));
    }

    const auto removeIfStale = [&](const fs::path& file) {
        if (!moved.contains(file))
            VSIUnlink(toUtf8(file).c_str());
    };
    for (const std::string& suffix : staleSuffixes)
        removeIfStale(fs::path(target_) += suffix);
    for (const std::string& extension : staleExtensions)
        removeIfStale(fs::path(target_).replace_extension(extension));
}

} // namespace voronoi
