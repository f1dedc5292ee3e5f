/* The features in the layers of one dataset. */
#include "read/gis/layers.h"

#include "base/decimal.h"
#include "read/gis/geometry.h"
#include "read/gis/sheets.h"

#include <string.h>
#include <strings.h>

enum { NO_FIELD = -1, FID_FIELD = -2 };

typedef struct layer {
    poly_gis *gis;
    OGRLayerH handle;
    OGRFeatureDefnH fields;
    const char *name;
    bool drawing; /* DXF, where each feature has a field that names its layer */
    bool mixed;   /* it may have any kind of geometry */
    int geometry, id, second_id, weight, drawing_layer;
    OGRSpatialReferenceH system;
    poly_text crs_name, crs_unit, text;
    poly_set drawing_layers;
    size_t read, used, skipped;
} layer;

static int find_field(const layer *l, const char *name)
{
    const poly_gdal *gdal = l->gis->gdal;
    int field = gdal->OGR_FD_GetFieldIndex(l->fields, name);
    return field < 0 && strcasecmp(gdal->OGR_L_GetFIDColumn(l->handle), name) == 0 ? FID_FIELD
                                                                                   : field;
}

static bool lacks_field(layer *l, const char *name, const char *option)
{
    const poly_gdal *gdal = l->gis->gdal;
    poly_names names = {0};
    for (int i = 0; i < gdal->OGR_FD_GetFieldCount(l->fields); i++)
        poly_names_add(&names, gdal->OGR_Fld_GetNameRef(gdal->OGR_FD_GetFieldDefn(l->fields, i)));
    poly_gis_fail(l->gis, POLY_BAD_INPUT, "no field is called \"%s\", which %s asks for: %s%s",
                  poly_excerpt(name).text, option,
                  names.count ? "the fields are " : "there are none",
                  poly_text_string(&names.text));
    poly_text_free(&names.text);
    return false;
}

static bool choose_fields(layer *l)
{
    const poly_reader *reader = l->gis->reader;
    const char *given = reader->id_field ? reader->id_field : reader->roles.names[POLY_SHAPE_ROLE];
    l->id = find_field(l, given ? given : "id");
    l->second_id = given ? NO_FIELD : find_field(l, "name");
    const poly_gdal *gdal = l->gis->gdal;
    for (int i = 0, best = 0; reader->want == POLY_POINTS && !given && l->id != FID_FIELD &&
                              i < gdal->OGR_FD_GetFieldCount(l->fields);
         i++) {
        const char *name = gdal->OGR_Fld_GetNameRef(gdal->OGR_FD_GetFieldDefn(l->fields, i));
        int rank = poly_reader_rank_name(reader, name, strlen(name));
        l->id = rank > best ? i : l->id;
        best = rank > best ? rank : best;
    }
    if (given && l->id == NO_FIELD)
        return lacks_field(l, given, reader->id_field ? "--id" : "--columns");
    l->weight = reader->weight ? find_field(l, reader->weight) : NO_FIELD;
    return !reader->weight || l->weight != NO_FIELD || lacks_field(l, reader->weight, "--weight");
}

/* The text of a field, in `l->text`. GDAL would round a real number, or pad it with zeros. */
static void get_field(layer *l, OGRFeatureH feature, int field)
{
    const poly_gdal *gdal = l->gis->gdal;
    l->text.count = 0;
    if (field == FID_FIELD)
        poly_text_format(&l->text, "%lld", (long long)gdal->OGR_F_GetFID(feature));
    else if (field == NO_FIELD || !gdal->OGR_F_IsFieldSetAndNotNull(feature, field))
        return;
    else if (gdal->OGR_Fld_GetType(gdal->OGR_FD_GetFieldDefn(l->fields, field)) == OFTReal)
        poly_text_number(&l->text, "", gdal->OGR_F_GetFieldAsDouble(feature, field));
    else
        poly_text_put(&l->text, gdal->OGR_F_GetFieldAsString(feature, field));
}

static bool can_hold(const layer *l, OGRwkbGeometryType type)
{
    const poly_gdal *gdal = l->gis->gdal;
    bool points = type == wkbPoint || type == wkbMultiPoint,
         lines = gdal->OGR_GT_IsCurve(type) || type == wkbMultiLineString || type == wkbMultiCurve;
    if (type == wkbUnknown || type == wkbGeometryCollection)
        return true;
    return l->gis->reader->want != POLY_SHAPES ? points
                                               : !points && (!lines || l->gis->reader->room);
}

/* False if the layer has no geometry of the wanted kind. */
static bool choose_geometry(layer *l)
{
    const poly_gdal *gdal = l->gis->gdal;
    poly_reader *reader = l->gis->reader;
    const char *given = reader->roles.names[POLY_GEOMETRY_ROLE];
    int asked = given ? gdal->OGR_FD_GetGeomFieldIndex(l->fields, given) : -1;
    const char *first = NULL;
    if (given && asked < 0 && !reader->roles.geometry_optional)
        poly_reader_note(reader, 0,
                         "layer %s has no geometry field \"%s\", so --columns has no effect on it",
                         l->name, poly_excerpt(given).text);
    for (int i = 0; i < gdal->OGR_FD_GetGeomFieldCount(l->fields); i++) {
        OGRGeomFieldDefnH field = gdal->OGR_FD_GetGeomFieldDefn(l->fields, i);
        OGRwkbGeometryType type = gdal->OGR_GT_Flatten(gdal->OGR_GFld_GetType(field));
        if ((asked >= 0 && i != asked) || !can_hold(l, type))
            continue;
        if (first) {
            poly_reader_note(
                reader, 0, "read the geometry from field %s; --columns geometry=%s takes the other",
                first, gdal->OGR_GFld_GetNameRef(field));
            break;
        }
        first = gdal->OGR_GFld_GetNameRef(field);
        l->geometry = i;
        l->mixed = type == wkbUnknown || type == wkbGeometryCollection;
        l->system = gdal->OGR_GFld_GetSpatialRef(field);
    }
    return first != NULL;
}

static bool is_on_wanted_layer(layer *l, OGRFeatureH feature)
{
    const char *wanted = l->gis->reader->layer,
               *name = l->gis->gdal->OGR_F_GetFieldAsString(feature, l->drawing_layer);
    bool known = true;
    if (poly_set_add(&l->drawing_layers, poly_hash_text(0, name), &known) && !known)
        poly_gis_wants(l->gis, name);
    return !wanted || strcasecmp(wanted, name) == 0;
}

/* In GML, each geometry may have a system of its own. */
static void set_system(layer *l, OGRGeometryH geometry, poly_draft *draft)
{
    const poly_gdal *gdal = l->gis->gdal;
    OGRSpatialReferenceH own =
        geometry && !l->system ? gdal->OGR_G_GetSpatialReference(geometry) : NULL;
    if (!l->system)
        poly_gis_describe_system(gdal, own, &l->crs_name, &l->crs_unit);
    if (l->crs_name.count)
        poly_draft_set_crs(draft,
                           &(poly_crs){l->crs_name.items, poly_text_string(&l->crs_unit), false});
}

/* A feature has no line, so a message counts the features. */
static void weigh(layer *l, OGRFeatureH feature, poly_draft *draft)
{
    get_field(l, feature, l->weight);
    const char *text = poly_text_string(&l->text);
    poly_reader_weigh(l->gis->reader, draft, poly_number_in(text), text, 0);
    poly_error cause = draft->error;
    if (cause.status != POLY_OK)
        poly_describe(&draft->error, cause.status, "feature %zu of layer %s: %s", l->read + 1,
                      l->name, cause.message);
}

static void read_feature(layer *l, OGRFeatureH feature)
{
    poly_gis *gis = l->gis;
    poly_reader *reader = gis->reader;
    poly_draft *draft = poly_reader_begin(reader, 0);
    if (!draft)
        return;
    get_field(l, feature, l->id);
    if (!l->text.count)
        get_field(l, feature, l->second_id);
    poly_reader_name(reader, draft, poly_text_string(&l->text), l->text.count);
    OGRGeometryH geometry = gis->gdal->OGR_F_GetGeomFieldRef(feature, l->geometry);
    if (geometry)
        poly_gis_add_geometry(gis, geometry, l->drawing, draft);
    if (gis->log.failure.status != POLY_OK)
        poly_draft_reject(draft, 0, gis->log.failure.status, "the file is damaged: %s",
                          gis->log.failure.message);
    if (reader->weight && draft->error.status == POLY_OK)
        weigh(l, feature, draft);
    if (l->text.failed || l->crs_name.failed || l->crs_unit.failed)
        poly_draft_no_memory(draft);
    set_system(l, geometry, draft);
    gis->log.failure.status = POLY_OK;
    if (l->mixed && geometry && !draft->outline.rings.count && !draft->lines.count &&
        draft->error.status == POLY_OK) {
        l->skipped++;
        reader->position++;
        poly_draft_free(draft);
        return;
    }
    l->used++;
    poly_reader_deliver(reader, draft);
}

static void report(layer *l, GIntBig promised, bool shapefile)
{
    poly_gis *gis = l->gis;
    poly_reader *reader = gis->reader;
    if (poly_gis_damaged(gis) || reader->stopped)
        return;
    size_t missing = promised > (GIntBig)l->read ? (size_t)promised - l->read : 0;
    if (missing && shapefile)
        poly_reader_note(reader, 0,
                         "skipped %zu of %lld records, which the .dbf file marks as deleted",
                         missing, (long long)promised);
    else if (missing)
        poly_gis_fail(gis, POLY_BAD_INPUT,
                      "the file is damaged: layer %s should have %lld features, but has %zu",
                      l->name, (long long)promised, l->read);
    if (l->drawing && !reader->room && reader->want == POLY_SHAPES && l->used + l->skipped > 1)
        poly_reader_note(reader, 0,
                         "read each closed polyline or hatch as a shape, and skipped %zu other "
                         "entities; --room X,Y makes one shape from all the lines",
                         l->skipped);
    else if (l->used && l->skipped && !reader->room)
        poly_reader_note(reader, 0, "skipped %zu features of layer %s, which have no %s",
                         l->skipped, l->name, reader->want == POLY_SHAPES ? "polygon" : "point");
    if (l->used || l->skipped)
        poly_names_add(l->used ? &gis->used : &gis->skipped, l->name);
}

static void read_layer(layer *l, bool shapefile, bool has_prj)
{
    poly_gis *gis = l->gis;
    const poly_gdal *gdal = gis->gdal;
    l->fields = gdal->OGR_L_GetLayerDefn(l->handle);
    if (!choose_geometry(l)) {
        poly_names_add(&gis->skipped, l->name);
        return;
    }
    poly_gis_describe_system(gdal, l->system, &l->crs_name, &l->crs_unit);
    if (has_prj && !l->system) {
        poly_reader_note(gis->reader, 0,
                         "GDAL cannot read the .prj file, so the coordinate system is not known");
        gis->log.failure.status = POLY_OK;
    }
    l->drawing_layer = l->drawing ? find_field(l, "Layer") : NO_FIELD;
    GIntBig promised = gdal->OGR_L_GetFeatureCount(l->handle, FALSE);
    if (poly_gis_damaged(gis) || !choose_fields(l))
        return;
    for (OGRFeatureH feature;
         !gis->reader->stopped && (feature = gdal->OGR_L_GetNextFeature(l->handle)); l->read++) {
        if (l->drawing_layer < 0 || is_on_wanted_layer(l, feature))
            read_feature(l, feature);
        gdal->OGR_F_Destroy(feature);
    }
    report(l, promised, shapefile);
}

void poly_gis_read_layers(poly_gis *gis, poly_folder *folder, const poly_foreign *format,
                          const char *name)
{
    const poly_gdal *gdal = gis->gdal;
    poly_foreign_kind kind = (poly_foreign_kind)(format - poly_foreign_formats);
    GDALDatasetH dataset =
        poly_gdal_open(poly_folder_path(folder, format->extension), format->drivers);
    bool damaged = poly_gis_damaged(gis);
    if (!dataset && !damaged)
        poly_gis_fail(gis, POLY_BAD_INPUT, "this seems to be %s, but GDAL cannot read it",
                      format->name);
    for (int i = 0; dataset && !damaged && i < gdal->GDALDatasetGetLayerCount(dataset) &&
                    !gis->reader->stopped;
         i++) {
        layer l = {gis, gdal->GDALDatasetGetLayer(dataset, i), .drawing = kind == POLY_DXF};
        if (!l.handle)
            continue;
        l.name = gdal->OGR_L_GetName(l.handle);
        if (l.drawing || poly_is_one_of(l.name, strlen(l.name), "input ESRIJSON"))
            l.name = name;
        if (!l.drawing && !poly_gis_wants(gis, l.name))
            continue;
        if (kind == POLY_XLSX || kind == POLY_ODS)
            poly_gis_read_sheet(gis, l.handle, l.name);
        else
            read_layer(&l, kind == POLY_SHAPEFILE, poly_folder_has(folder, "prj"));
        POLY_FREE(l.crs_name.items, l.crs_unit.items, l.text.items, l.drawing_layers.slots);
    }
    if (dataset)
        gdal->GDALClose(dataset);
    poly_gis_damaged(gis);
}
