#include "output/staged_vector_file.h"

#include "host/compat.h"
#include "io/gdal_support.h"
#include "io/vector_file.h"

#include <qgsvectorfilewriter.h>

#include <QDir>

namespace voronoi {
namespace {

// SQLite takes about 10 microseconds a feature to index, which is longer than the whole estimate takes.
constexpr std::size_t mostIndexedFeatures = 500000;

QString driverFor(const QString& path) {
    const QString extension = QFileInfo(path).suffix().toLower();
    QString driver = extension == "mif" ? "MapInfo MIF" : QgsVectorFileWriter::driverForExtension(extension);
    if (driver.isEmpty())
        throw Error(Problem::WriteFailure, Text::tr("unknown format").toStdString());
    return driver;
}

QgsVectorFileWriter::SaveVectorOptions optionsFor(const QString& driver, const Destination& destination) {
    QgsVectorFileWriter::SaveVectorOptions options;
    options.driverName = driver;
    options.fileEncoding = destination.createOptions().value("fileEncoding", "UTF-8").toString();
    options.layerName = destination.createOptions().value("layerName").toString();
    if (driver == "GPKG") {
        options.layerOptions = QStringList{"SPATIAL_INDEX=NO"};
    } else if (driver != "SQLite") {
        // QGIS's defaults for SQLite would drop the CRS.
        options.datasourceOptions = QgsVectorFileWriter::defaultDatasetOptions(driver);
        options.layerOptions = QgsVectorFileWriter::defaultLayerOptions(driver);
    }
    return options;
}

} // namespace

StagedVectorFile::StagedVectorFile(const Destination& destination, const VectorSchema& schema,
                                   std::size_t count, const RowMaker& makeRow,
                                   const QgsProcessingContext& context, const Monitor& monitor)
    : storage_(destination.storage()), count_(count), staged_(storage_.path.toStdString()),
      driver_(driverFor(storage_.path)) {
    std::unique_ptr<QgsVectorFileWriter> writer(QgsVectorFileWriter::create(
        QString::fromStdString(staged_.path()), schema.fields(),
        static_cast<compat::WkbType>(schema.wkbType()), schema.crs.inQgis(), context.transformContext(),
        optionsFor(driver_, destination), {}, &path_, &table_));
    if (!writer->errorMessage().isEmpty())
        throw Error(Problem::WriteFailure, writer->errorMessage().toStdString());
    schema.writeRows(*writer, count, makeRow, monitor);

    // QGIS does not say whether closing worked.
    const ErrorTrap errors;
    writer.reset();
    errors.check();
    if (countFeatures(path_.toStdString(), schema.fields().at(0).name().toStdString()) !=
        static_cast<std::int64_t>(count))
        throw Error(Problem::WriteFailure, Text::tr("it does not read back whole").toStdString());
}

void StagedVectorFile::index(const QString& path, const QString& table, const Log& log,
                             const Monitor& monitor) const {
    if (driver_ != "GPKG")
        return;
    if (count_ <= mostIndexedFeatures)
        addSpatialIndex(path.toStdString(), table.toStdString(), monitor);
    else
        log.info(Text::tr("To save time, so large a layer gets no spatial index. If it is slow to draw, run "
                          "\"Create spatial index\" on it."));
}

QString StagedVectorFile::commit(const Log& log, const Monitor& monitor) {
    if (!storage_.table.isEmpty()) {
        replaceTable(path_.toStdString(), storage_.path.toStdString(), storage_.table.toStdString(),
                     monitor.stage(0, 0.5));
        index(storage_.path, storage_.table, log, monitor);
        return storage_.path + "|layername=" + storage_.table;
    }
    index(path_, table_, log, monitor);
    monitor.checkpoint();
    std::vector<std::string> staleExtensions;
    if (path_.endsWith(".shp", Qt::CaseInsensitive))
        staleExtensions = {".qix", ".sbn", ".sbx", ".prj", ".qpj", ".cpg"};
    staged_.commit({"-wal", "-shm"}, staleExtensions);
    // A Shapefile without geometry is only its .dbf.
    return QFileInfo::exists(storage_.path)
               ? storage_.path
               : QFileInfo(storage_.path).dir().filePath(QFileInfo(path_).fileName());
}

} // namespace voronoi
