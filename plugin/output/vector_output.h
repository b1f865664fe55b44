#pragma once

#include "output/destination.h"

class QgsGeometry;

namespace voronoi {

/// The form of a vector output: the algorithm's own fields, then those of the layer that it was made from.
struct VectorSchema {
    enum class Shape { None, Point, Line };

    Shape shape = Shape::None;
    bool hasZ = false;
    bool hasM = false;
    Crs crs = {};
    /// Adds `source_fid` first, and the source's fields last. One whose name clashes gets a number.
    const Layer* source = nullptr;
    QStringList numberFields = {};
};

/// One feature: a value for each of the schema's number fields, where not a number means NULL.
struct VectorRow {
    std::vector<double> numbers;
    /// Needed if the schema has a source.
    const Record* record = nullptr;
};

/// Writes features to a file, a database or memory, checking every step. A whole file appears complete or not
/// at all.
class VectorOutput {
public:
    /// `shape` lets the format be tried out before the long work.
    VectorOutput(const Arguments& arguments, const QString& parameter, VectorSchema::Shape shape,
                 const std::vector<Storage>& inputs);

    const Destination& destination() const { return destination_; }

    using RowMaker = std::function<void(std::size_t, VectorRow&, QgsGeometry&)>;
    /// Asks `makeRow` for rows 0 to `count` - 1, and returns the name under which the layer can be opened.
    QString write(const VectorSchema& schema, std::size_t count, const RowMaker& makeRow,
                  QgsProcessingContext& context, const Log& log, const Monitor& monitor) const;

private:
    void tryFormat(VectorSchema::Shape shape, QgsProcessingContext& context) const;

    Destination destination_;
};

} // namespace voronoi
