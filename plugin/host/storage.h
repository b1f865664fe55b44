#pragma once

#include <QString>

#include <vector>

namespace voronoi {

/// Where a layer is stored: in a file, on a database server, or, if all is empty, in memory.
struct Storage {
    QString path = {};
    /// In the file; empty if it has only one.
    QString table = {};
    /// SQL through which the file is read, and which may name other tables.
    QString query = {};
    /// QGIS's provider for the server, and the table's data source as that provider reads it.
    QString server = {};
    QString uri = {};
    /// The run replaces the whole file, so no table can be put in it.
    bool isRewritten = false;
};

/// What a run reads and writes. Each layer and each output enters itself, and an output must spare all that
/// came before it.
using Ledger = std::vector<Storage>;

} // namespace voronoi
