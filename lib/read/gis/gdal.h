/* GDAL, loaded when it is first needed, and kept from the network. */
#ifndef POLY_READ_GIS_GDAL_H
#define POLY_READ_GIS_GDAL_H

#include "base/error.h"
#include "base/plugin.h"

#include <cpl_conv.h>
#include <cpl_http.h>
#include <cpl_minixml.h>
#include <cpl_string.h>
#include <gdal.h>
#include <ogr_srs_api.h>

/* clang-format off */
#define POLY_GDAL_FUNCTIONS(X) \
    X(GDALAllRegister) X(GDALGetDriverByName) X(GDALOpenEx) X(GDALClose) \
    X(GDALDatasetGetLayerCount) X(GDALDatasetGetLayer) \
    X(CPLPushErrorHandlerEx) X(CPLPopErrorHandler) X(CPLGetErrorHandlerUserData) \
    X(CPLGetThreadLocalConfigOptions) X(CPLSetThreadLocalConfigOptions) \
    X(CPLSetThreadLocalConfigOption) X(CPLHTTPPushFetchCallback) X(CPLHTTPPopFetchCallback) \
    X(CPLCalloc) X(CPLStrdup) X(CSLDestroy) X(VSIFree) \
    X(VSIAllocFilesystemPluginCallbacksStruct) X(VSIInstallPluginHandler) \
    X(VSIFreeFilesystemPluginCallbacksStruct) X(VSIReadDirRecursive) X(VSIStatL) \
    X(VSIFOpenL) X(VSIFReadL) X(VSIFCloseL) \
    X(CPLParseXMLString) X(CPLSerializeXMLTree) X(CPLDestroyXMLNode) X(CPLCloneXMLTree) \
    X(CPLCreateXMLNode) X(CPLAddXMLChild) X(CPLRemoveXMLChild) X(CPLSetXMLValue) X(CPLRecode) \
    X(OGR_F_GetFieldIndex) \
    X(OGR_L_GetName) X(OGR_L_GetLayerDefn) X(OGR_L_GetNextFeature) X(OGR_L_GetFeatureCount) \
    X(OGR_L_GetFIDColumn) X(OGR_FD_GetFieldCount) X(OGR_FD_GetFieldDefn) X(OGR_FD_GetFieldIndex) \
    X(OGR_FD_GetGeomFieldCount) X(OGR_FD_GetGeomFieldDefn) X(OGR_FD_GetGeomFieldIndex) \
    X(OGR_Fld_GetNameRef) X(OGR_Fld_GetType) X(OGR_GFld_GetNameRef) X(OGR_GFld_GetType) \
    X(OGR_GFld_GetSpatialRef) X(OGR_F_Destroy) X(OGR_F_GetFID) X(OGR_F_GetFieldCount) \
    X(OGR_F_GetGeomFieldRef) X(OGR_F_GetFieldAsString) X(OGR_F_GetFieldAsDouble) \
    X(OGR_F_IsFieldSetAndNotNull) X(OGR_GT_Flatten) X(OGR_GT_IsSurface) X(OGR_GT_IsCurve) \
    X(OGR_G_GetGeometryType) X(OGR_G_GetGeometryCount) X(OGR_G_GetGeometryRef) \
    X(OGR_G_GetPointCount) X(OGR_G_GetPoints) X(OGR_G_IsEmpty) X(OGR_G_HasCurveGeometry) \
    X(OGR_G_GetLinearGeometry) X(OGR_G_DestroyGeometry) X(OGR_G_GetSpatialReference) \
    X(OSRGetName) X(OSRGetAuthorityName) X(OSRGetAuthorityCode) X(OSRIsGeographic) X(OSRIsLocal) \
    X(OSRGetAngularUnits) X(OSRGetLinearUnits) X(OSRExportToWktEx)
/* clang-format on */

typedef struct poly_gdal {
    POLY_GDAL_FUNCTIONS(POLY_PLUGIN_FIELD)
} poly_gdal;

/* What GDAL says on this thread between poly_gdal_enter and poly_gdal_leave. */
typedef struct poly_gdal_log {
    poly_error failure, warning; /* the first of each, until their status is cleared */
    char **options;              /* as they were before */
} poly_gdal_log;

/* Null if GDAL is not installed. */
const poly_gdal *poly_gdal_load(void);
void poly_gdal_enter(poly_gdal_log *log);
void poly_gdal_leave(poly_gdal_log *log);

/* Opens a file with the first of the comma-separated drivers that GDAL has, and no other. */
GDALDatasetH poly_gdal_open(const char *path, const char *drivers);

#endif
