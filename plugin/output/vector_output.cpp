#include "output/vector_output.h"

#include "host/compat.h"
#include "io/staged_file.h"
#include "io/vector_file.h"
#include "support/abandonable.h"

#include <cpl_error.h>
#include <qgsvectorfilewriter.h>

#include <QDir>

namespace voronoi {
namespace {

compat::WkbType wkbTypeOf(const VectorSchema& schema) {
    if (schema.shape == VectorSchema::Shape::None)
        return compat::WkbType::NoGeometry;
    const auto flat =
        schema.shape == VectorSchema::Shape::Point ? compat::WkbType::Point : compat::WkbType::LineString;
    return QgsWkbTypes::zmType(flat, schema.hasZ, schema.hasM);
}

QgsFields fieldsOf(const VectorSchema& schema, QStringList& renames) {
    QgsFields fields;
    if (schema.source != nullptr)
        fields.append(QgsField("source_fid", compat::integerField));
    for (const QString& name : schema.numberFields)
        fields.append(QgsField(name, compat::realField));
    if (schema.source == nullptr)
        return fields;

    // Databases keep these names for themselves. They are avoided in every format, since layers get
    // converted.
    QStringList taken = fields.names() << "fid"
                                       << "ogc_fid"
                                       << "geom"
                                       << "geometry";
    const QStringList sourceNames = schema.source->fields().names();
    for (QgsField field : schema.source->fields()) {
        const QString name = field.name();
        for (int number = 2;
             taken.contains(field.name(), Qt::CaseInsensitive) ||
             (field.name() != name && sourceNames.contains(field.name(), Qt::CaseInsensitive));
             ++number)
            field.setName(name + '_' + QString::number(number));
        if (field.name() != name)
            renames.push_back(name + " → " + field.name());
        // Several rows come from one source feature, so none of its keys is unique any more.
        field.setConstraints({});
        taken.push_back(field.name());
        fields.append(field);
    }
    return fields;
}

void writeRows(QgsFeatureSink& sink, const QgsFields& fields, std::size_t count,
               const VectorOutput::RowMaker& makeRow, const Monitor& monitor) {
    VectorRow row;
    QgsFeatureList batch;
    for (std::size_t index = 0; index < count; ++index) {
        QgsGeometry geometry;
        makeRow(index, row, geometry);
        QgsAttributes attributes;
        attributes.reserve(fields.size());
        if (row.record != nullptr)
            attributes << row.record->id;
        for (const double number : row.numbers)
            attributes << (std::isfinite(number) ? QVariant(number) : QVariant());
        if (row.record != nullptr)
            attributes << row.record->attributes;
        batch.push_back(QgsFeature(fields));
        batch.back().setGeometry(geometry);
        batch.back().setAttributes(attributes);
        if (batch.size() < 500 && index + 1 < count)
            continue;
        if (!sink.addFeatures(batch, QgsFeatureSink::FastInsert))
            throw Error(Problem::WriteFailure, sink.lastError().toStdString());
        batch.clear();
        monitor.report(static_cast<double>(index + 1) / static_cast<double>(count));
    }
    if (!sink.flushBuffer())
        throw Error(Problem::WriteFailure, sink.lastError().toStdString());
}

/// A vector file that is being written in a hidden folder beside its target.
class StagedVectorFile {
public:
    StagedVectorFile(const Destination& destination, const VectorSchema& schema, const QgsFields& fields,
                     const QgsProcessingContext& context)
        : staged_(destination.target().toStdString()), firstField_(fields.at(0).name()) {
        QgsVectorFileWriter::SaveVectorOptions options;
        options.driverName =
            QgsVectorFileWriter::driverForExtension(QFileInfo(destination.target()).suffix().toLower());
        options.fileEncoding = destination.createOptions().value("fileEncoding", "UTF-8").toString();
        options.layerName = destination.createOptions().value("layerName").toString();
        options.datasourceOptions = QgsVectorFileWriter::defaultDatasetOptions(options.driverName);
        options.layerOptions = QgsVectorFileWriter::defaultLayerOptions(options.driverName);
        if (options.driverName.isEmpty())
            throw Error(Problem::WriteFailure, Text::tr("unknown format").toStdString());
        writer_.reset(QgsVectorFileWriter::create(QString::fromStdString(staged_.path()), fields,
                                                  wkbTypeOf(schema), schema.crs.inQgis(),
                                                  context.transformContext(), options, {}, &path_));
        if (!writer_->errorMessage().isEmpty())
            throw Error(Problem::WriteFailure, writer_->errorMessage().toStdString());
    }

    QgsFeatureSink& sink() { return *writer_; }

    /// QGIS does not say whether closing worked, so the file is read back.
    void close(std::size_t count) {
        CPLErrorReset();
        writer_.reset();
        if (CPLGetLastErrorType() >= CE_Failure)
            throw Error(Problem::WriteFailure, CPLGetLastErrorMsg());
        if (countFeatures(path_.toStdString(), {}, firstField_.toStdString()) !=
            static_cast<std::int64_t>(count))
            throw Error(Problem::WriteFailure, Text::tr("it does not read back whole").toStdString());
    }

    /// Returns the name that the format gave the file.
    QString commit() {
        const bool isShapefile = path_.endsWith(".shp", Qt::CaseInsensitive);
        staged_.commit({"-wal", "-shm"},
                       isShapefile ? std::vector<std::string>{".qix", ".sbn", ".sbx", ".prj", ".qpj", ".cpg"}
                                   : std::vector<std::string>{});
        return QFileInfo(path_).fileName();
    }

private:
    StagedFile staged_;
    QString firstField_;
    QString path_;
    std::unique_ptr<QgsVectorFileWriter> writer_;
};

QString writeFile(const Destination& destination, const VectorSchema& schema, const QgsFields& fields,
                  std::size_t count, const VectorOutput::RowMaker& makeRow,
                  const QgsProcessingContext& context, const Monitor& monitor) {
    const auto file = std::make_shared<StagedVectorFile>(destination, schema, fields, context);
    writeRows(file->sink(), fields, count, makeRow, monitor);
    // Closing builds a spatial index, which takes seconds for a large layer.
    runAbandonable([file, count] { file->close(count); }, monitor);
    monitor.checkpoint();
    const QString written = QFileInfo(destination.target()).dir().filePath(file->commit());
    return QFileInfo::exists(destination.target()) ? destination.target() : written;
}

} // namespace

VectorOutput::VectorOutput(const Arguments& arguments, const QString& parameter, VectorSchema::Shape shape,
                           const std::vector<Storage>& inputs)
    : destination_(arguments, parameter, "gpkg", inputs) {
    if (destination_.isWholeFile())
        tryFormat(shape, arguments.context());
}

void VectorOutput::tryFormat(VectorSchema::Shape shape, QgsProcessingContext& context) const {
    const VectorSchema schema{.shape = shape, .crs = Crs::wgs84(), .numberFields = {"intensity"}};
    const auto makeRow = [&](std::size_t, VectorRow& row, QgsGeometry& geometry) {
        row.numbers = {1};
        if (shape != VectorSchema::Shape::None)
            geometry = QgsGeometry::fromWkt(shape == VectorSchema::Shape::Point ? "Point (0 0)"
                                                                                : "LineString (0 0, 1 1)");
    };
    try {
        QStringList renames;
        const QgsFields fields = fieldsOf(schema, renames);
        StagedVectorFile trial(destination_, schema, fields, context);
        writeRows(trial.sink(), fields, 1, makeRow, {});
        trial.close(1);
    } catch (const Error& error) {
        throw UserError(
            Text::tr("%1 cannot be written as \"%2\" (%3). End its name in .gpkg, and check that the disk "
                     "has room.")
                .arg(destination_.title(), destination_.target(), QString::fromUtf8(error.what())));
    }
}

QString VectorOutput::write(const VectorSchema& schema, std::size_t count, const RowMaker& makeRow,
                            QgsProcessingContext& context, const Log& log, const Monitor& monitor) const {
    QStringList renames;
    const QgsFields fields = fieldsOf(schema, renames);
    if (!renames.isEmpty())
        log.info(Text::tr("Source fields renamed to avoid a clash: %1.").arg(renames.join(", ")));
    if (destination_.isWholeFile())
        return writeFile(destination_, schema, fields, count, makeRow, context, monitor);

    QString written;
    std::unique_ptr<QgsFeatureSink> sink(QgsProcessingParameters::parameterAsSink(
        &destination_.definition(), destination_.valueFor(destination_.target()), fields, wkbTypeOf(schema),
        schema.crs.inQgis(), context, written));
    if (!sink)
        throw Error(Problem::WriteFailure, destination_.target().toStdString());
    writeRows(*sink, fields, count, makeRow, monitor);
    sink.reset();
    const Storage& storage = destination_.storage();
    if (!storage.table.isEmpty() && countFeatures(storage.path.toStdString(), storage.table.toStdString()) <
                                        static_cast<std::int64_t>(count))
        throw Error(Problem::WriteFailure, Text::tr("it does not read back whole").toStdString());
    return written;
}

} // namespace voronoi
