// What can be wrong with a shapefile or a GeoPackage.
#pragma once

#include "engine/support/error_result.h"
#include "engine/support/warning.h"

namespace caravan::messages {

inline constexpr ErrorKind kDamagedArchive = {
    "damaged_archive", "the zip archive is damaged; download it or pack it again"};
inline constexpr ErrorKind kArchiveTooLarge = {
    "archive_too_large",
    "it unpacks to over {bytes|,} bytes; the limit is 1 GiB, and {ratio} times its own size. "
    "Simplify the boundaries in a GIS, or pack the one layer without compression"};
inline constexpr ErrorKind kBareShapefile = {
    "bare_shapefile",
    "this is one part of a shapefile; pack its .shp, .shx, .dbf and .prj files in a zip archive, "
    "and give that"};
inline constexpr ErrorKind kShapefileLacksPart = {
    "shapefile_lacks_part", "the archive lacks {name}; pack all the shapefile's files in it"};
inline constexpr ErrorKind kDamagedMapFile = {
    "damaged_map_file", "{name} is damaged or cut short; download it or export it again"};
inline constexpr ErrorKind kShapefilePartsDiffer = {
    "shapefile_parts_differ",
    "the shapefile has {shapes|,} shapes but {rows|,} rows of data, so they cannot be paired. "
    "Export it again, and do not edit its .dbf file in a spreadsheet"};
inline constexpr ErrorKind kNotAGeopackage = {
    "not_a_geopackage",
    "this database is not a GeoPackage with a table of points or polygons; export the frame as "
    "a GeoPackage, a zipped shapefile or CSV"};
inline constexpr ErrorKind kWhichLayer = {
    "which_layer",
    "it has the layers {layers|all}; choose one with --sheet, or write the file as FILE#LAYER"};
inline constexpr ErrorKind kUnknownLayer = {
    "unknown_layer", "it has no layer \"{layer}\"; its layers are {layers|all}"};
inline constexpr ErrorKind kUnknownProjection = {
    "unknown_projection",
    "its coordinate system cannot be read; in a GIS, export the layer in WGS 84 (EPSG:4326)"};
inline constexpr ErrorKind kProjMissing = {
    "proj_missing",
    "the library PROJ, which reads coordinate systems, is not installed on the server; install it, "
    "or give the frame as GeoJSON"};
inline constexpr ErrorKind kOutsideProjection = {
    "outside_projection",
    "the position does not fit the file's coordinate system; check that system in a GIS"};
inline constexpr ErrorKind kDegreesCalledProjected = {
    "degrees_called_projected",
    "it says that its positions are in {system}, but they all look like degrees; set its "
    "coordinate system right in a GIS"};

inline constexpr WarningKind kReprojected = {
    "reprojected", "positions were converted from {system} to latitude and longitude (WGS 84)"};
inline constexpr WarningKind kNoCoordinateSystem = {
    "no_coordinate_system",
    "it names no coordinate system on the Earth, so its positions were read as "
    "{reading|degrees=latitude and longitude|planar=x and y on a plane}"};

}  // namespace caravan::messages
