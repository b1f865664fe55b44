#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace voronoi {

/// Paths cross the core's interface as UTF-8.
std::filesystem::path pathFromUtf8(const std::string& text);
std::string toUtf8(const std::filesystem::path& path);

/// Absolute and through links. Some drives cannot resolve links, and then it is only absolute.
std::filesystem::path resolvedPath(const std::string& path);

/// Whether the path is in GDAL's /vsimem.
bool isInMemory(const std::string& path);
/// Whether it is a file geodatabase, the one kind of folder that an output may replace.
bool isGeodatabase(const std::string& path);

/// An output that is written in a hidden folder beside its target and moved into place when complete.
/// Until `commit`, the target is untouched. Failures are thrown as Problem::WriteFailure.
class StagedFile {
public:
    explicit StagedFile(const std::string& target);
    ~StagedFile();
    StagedFile(const StagedFile&) = delete;
    StagedFile& operator=(const StagedFile&) = delete;

    /// Where to write. Side files written next to it move with it.
    std::string path() const;
    /// A name for a working file that is not moved.
    std::string scratchPath(const std::string& name) const;
    /// The names of the files written so far, with the target's own first.
    std::vector<std::string> fileNames() const;

    /// Moves the files into place and deletes side files that described the old target. A suffix is tried
    /// after the whole name, as in a.tif.ovr; an extension replaces the target's own, as in a.tfw.
    void commit(const std::vector<std::string>& staleSuffixes = {},
                const std::vector<std::string>& staleExtensions = {});

private:
    void move(const std::filesystem::path& name) const;

    std::filesystem::path target_;
    std::filesystem::path folder_;
    /// Then the hidden folder is among the temporary files.
    bool isInMemory_;
};

} // namespace voronoi
