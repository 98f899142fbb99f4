"""Make jacksboro.tif from the elevations in Debian's python-matplotlib-data."""

from pathlib import Path

import numpy as np
from osgeo import gdal

SOURCE = "/usr/share/matplotlib/mpl-data/sample_data/jacksboro_fault_dem.npz"
# The largest rectangle of whole 75 m pixels in UTM zone 16 that the source covers, less a margin.
WEST, SOUTH, EAST, NORTH = 732_150, 4_037_700, 760_650, 4_068_150


def main() -> None:
    gdal.UseExceptions()
    data = np.load(SOURCE)
    rows, columns = data["elevation"].shape
    degrees = gdal.GetDriverByName("MEM").Create("", columns, rows, 1, gdal.GDT_Int16)
    # The file's ymin is its northern edge.
    degrees.SetGeoTransform([float(data["xmin"]), float(data["dx"]), 0, float(data["ymin"]), 0, -float(data["dy"])])
    degrees.SetProjection("EPSG:4326")
    degrees.GetRasterBand(1).WriteArray(data["elevation"])
    gdal.Warp(
        str(Path(__file__).with_name("jacksboro.tif")),
        degrees,
        dstSRS="EPSG:32616",
        outputBounds=(WEST, SOUTH, EAST, NORTH),
        xRes=75,
        yRes=75,
        resampleAlg="cubic",
        creationOptions=["COMPRESS=DEFLATE", "PREDICTOR=2"],
    )


if __name__ == "__main__":
    main()
