#include "io/staged_file.h"

#include "support/error.h"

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
    const std::u8string text = path.u8string();
    return {text.begin(), text.end()};
}

StagedFile::StagedFile(const std::string& target) {
    std::error_code failure;
    // Resolving links makes the write go through one, rather than replace it.
    target_ = fs::weakly_canonical(fs::absolute(pathFromUtf8(target)), failure);
    throwIfFailed(failure);
    if (fs::exists(target_, failure) && !fs::is_regular_file(target_, failure))
        throw Error(Problem::WriteFailure, "not a regular file");
    std::random_device random;
    do {
        folder_ = target_.parent_path() / (".voronoi-" + std::to_string(random()));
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

void StagedFile::commit(const std::vector<std::string>& staleSuffixes,
                        const std::vector<std::string>& staleExtensions) {
    std::error_code failure;
    // The main file goes first: if it is locked, nothing has changed yet.
    std::set<fs::path> moved;
    for (const std::string& text : fileNames()) {
        const fs::path name = pathFromUtf8(text);
        const fs::path destination = target_.parent_path() / name;
        fs::rename(folder_ / "result" / name, destination, failure);
        throwIfFailed(failure);
        moved.insert(destination);
    }

    const auto removeIfStale = [&](const fs::path& file) {
        if (!moved.contains(file))
            fs::remove(file, failure);
    };
    for (const std::string& suffix : staleSuffixes)
        removeIfStale(fs::path(target_) += suffix);
    for (const std::string& extension : staleExtensions)
        removeIfStale(fs::path(target_).replace_extension(extension));
}

} // namespace voronoi
