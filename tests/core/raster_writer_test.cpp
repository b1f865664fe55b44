#include "io/raster_writer.h"

#include "patterns.h"

#include <gdal.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

namespace voronoi::test {
namespace {

namespace fs = std::filesystem;

class RasterWriter : public testing::Test {
protected:
    RasterWriter() { fs::create_directories(folder); }
    ~RasterWriter() override { fs::remove_all(folder); }

    /// Pixel (row, column) holds `first` plus its place in reading order.
    void write(const std::string& name, float first, const Monitor& monitor = {}) const {
        const RasterDescription description{{{100, 900}, 2, 300, 270}, "", "events", noData, {{"SEED", "7"}}};
        const auto nextRow = [&](std::span<float> row) {
            for (float& pixel : row)
                pixel = first++;
        };
        writeRaster((folder / name).string(), description, nextRow, monitor);
    }

    float pixelOf(const std::string& name, int column, int row) const {
        GDALDatasetH dataset = GDALOpen((folder / name).c_str(), GA_ReadOnly);
        float value = 0;
        EXPECT_EQ(GDALRasterIO(GDALGetRasterBand(dataset, 1), GF_Read, column, row, 1, 1, &value, 1, 1,
                               GDT_Float32, 0, 0),
                  CE_None);
        GDALClose(dataset);
        return value;
    }

    std::ptrdiff_t filesLeft() const {
        return std::distance(fs::directory_iterator(folder), fs::directory_iterator());
    }

    const fs::path folder =
        fs::temp_directory_path() / ("voronoi-test-" + std::to_string(std::random_device()()));
};

TEST_F(RasterWriter, WritesEveryFormatByItsExtension) {
    for (const char* name : {"a.tif", "b.TIFF", "c.gpkg", "d.img", "e.asc"}) {
        write(name, 5);
        EXPECT_EQ(pixelOf(name, 0, 0), 5) << name;
        EXPECT_EQ(pixelOf(name, 299, 269), 5 + 300 * 270 - 1) << name;
    }
}

TEST_F(RasterWriter, RefusesFormatsThatWouldLoseTheValues) {
    EXPECT_EQ(problemOf([] { rasterDriverFor("a.png"); }), Problem::FormatLacksFloat);
    EXPECT_EQ(problemOf([] { rasterDriverFor("a.vrt"); }), Problem::FormatLacksFloat);
    EXPECT_EQ(problemOf([] { rasterDriverFor("a.docx"); }), Problem::UnknownRasterFormat);
}

TEST_F(RasterWriter, ReplacingAFileRemovesItsStaleSideFiles) {
    write("a.tif", 1);
    std::ofstream(folder / "a.tif.aux.xml") << "<PAMDataset/>";
    std::ofstream(folder / "a.tif.ovr") << "old";
    write("a.tif", 2);
    EXPECT_EQ(pixelOf("a.tif", 0, 0), 2);
    EXPECT_EQ(filesLeft(), 1);
}

TEST_F(RasterWriter, ACancelLeavesThePreviousFileAndNothingElse) {
    write("a.tif", 1);
    int checks = 0;
    EXPECT_THROW(write("a.tif", 2, Monitor([&] { return ++checks > 260; }, {})), Cancelled);
    EXPECT_EQ(pixelOf("a.tif", 0, 0), 1);
    EXPECT_EQ(filesLeft(), 1);
}

TEST_F(RasterWriter, AMissingFolderIsAWriteFailure) {
    EXPECT_EQ(problemOf([&] { write("missing/a.tif", 1); }), Problem::WriteFailure);
}

} // namespace
} // namespace voronoi::test
