/* The features in the layers of one dataset. */
#include "read/gis/layers.h"

#include "base/decimal.h"
#include "read/columns.h"
#include "read/fields.h"
#include "read/gis/drawing.h"
#include "read/gis/geometry.h"
#include "read/gis/gml.h"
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
    poly_foreign_kind kind;
    bool mixed;     /* it may have any kind of geometry */
    bool stands_in; /* it has polygons, and points are wanted */
    int geometry, id, second_id, asked[POLY_FIELDS], drawing_layer;
    OGRSpatialReferenceH system;
    poly_text crs_name, crs_unit, texts[POLY_FIELDS];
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
    poly_error cause;
    poly_describe(&cause, POLY_BAD_INPUT, "no field is called \"%s\", which %s asks for: %s%s",
                  poly_excerpt(name).text, option,
                  names.count ? "the fields are " : "there are none",
                  poly_text_string(&names.text));
    poly_text_free(&names.text);
    /* A fault in polygons counts only if the file turns out to have no true points. */
    poly_draft *draft = l->stands_in ? poly_reader_begin(l->gis->reader, 0) : NULL;
    if (draft) {
        draft->error = cause;
        draft->stands_in = true;
        poly_reader_deliver(l->gis->reader, draft);
    } else {
        poly_gis_fail(l->gis, cause.status, "%s", cause.message);
    }
    return false;
}

static bool choose_fields(layer *l)
{
    const poly_reader *reader = l->gis->reader;
    const char *given =
        reader->id_field
            ? reader->id_field
            : reader->roles.names[reader->want == POLY_POINTS ? POLY_NAME_ROLE : POLY_SHAPE_ROLE];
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
    for (poly_attribute k = 0; k < POLY_FIELDS; k++) {
        const char *name = poly_field_name(reader, k);
        l->asked[k] = name ? find_field(l, name) : NO_FIELD;
        bool needed = k >= POLY_WEIGHT_FIELD || l->stands_in || reader->reads_units;
        if (name && needed && !poly_field_is_optional(reader, k) && l->asked[k] == NO_FIELD)
            return lacks_field(l, name, poly_field_option(k));
    }
    return true;
}

/* GDAL would round a real number, or pad it with zeros. */
static void get_field(layer *l, OGRFeatureH feature, int field, poly_text *text)
{
    const poly_gdal *gdal = l->gis->gdal;
    text->count = 0;
    if (field == FID_FIELD)
        poly_text_format(text, "%lld", (long long)gdal->OGR_F_GetFID(feature));
    else if (field == NO_FIELD || !gdal->OGR_F_IsFieldSetAndNotNull(feature, field))
        return;
    else if (gdal->OGR_Fld_GetType(gdal->OGR_FD_GetFieldDefn(l->fields, field)) == OFTReal)
        poly_text_number(text, "", gdal->OGR_F_GetFieldAsDouble(feature, field));
    else
        poly_text_put(text, gdal->OGR_F_GetFieldAsString(feature, field));
}

static bool can_hold(const layer *l, OGRwkbGeometryType type)
{
    const poly_gdal *gdal = l->gis->gdal;
    bool points = type == wkbPoint || type == wkbMultiPoint,
         lines = gdal->OGR_GT_IsCurve(type) || type == wkbMultiLineString || type == wkbMultiCurve;
    if (type == wkbUnknown || type == wkbGeometryCollection)
        return true;
    poly_contents want = l->gis->reader->want;
    return points  ? want != POLY_SHAPES
           : lines ? l->gis->reader->room != NULL
                   : want != POLY_VECTORS;
}

/* False if the layer has no geometry of the wanted kind. */
static bool choose_geometry(layer *l)
{
    const poly_gdal *gdal = l->gis->gdal;
    poly_reader *reader = l->gis->reader;
    const char *given =
        l->kind == POLY_GML ? NULL : reader->roles.names[POLY_GEOMETRY_ROLE]; /* see gml.c */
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
        l->stands_in =
            reader->want == POLY_POINTS && !l->mixed && type != wkbPoint && type != wkbMultiPoint;
        l->system = gdal->OGR_GFld_GetSpatialRef(field);
    }
    return first != NULL;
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
    else if (l->kind == POLY_TOPOJSON)
        poly_draft_set_crs(draft, &POLY_ASSUMED_DEGREES);
}

/* A feature has no line, so a message counts the features. */
static void take_fields(layer *l, OGRFeatureH feature, poly_draft *draft)
{
    poly_field_value values[POLY_FIELDS];
    bool sound = draft->error.status == POLY_OK;
    for (int k = 0; k < POLY_FIELDS; k++) {
        get_field(l, feature, l->asked[k], &l->texts[k]);
        const char *text = poly_text_string(&l->texts[k]);
        values[k] = (poly_field_value){text, poly_number_in(text)};
        if (l->texts[k].failed)
            poly_draft_no_memory(draft);
    }
    poly_take_fields(l->gis->reader, draft, values, 0);
    poly_error cause = draft->error;
    if (sound && cause.status != POLY_OK)
        poly_describe(&draft->error, cause.status, "feature %zu of layer %s: %s", l->read + 1,
                      l->name, cause.message);
}

/* The fields that GDAL gives the entities of a drawing are listed only if they are asked for. */
static void list_columns(layer *l, OGRFeatureH feature, poly_draft *draft)
{
    const poly_gdal *gdal = l->gis->gdal;
    const poly_reader *reader = l->gis->reader;
    if (!poly_wants_columns(reader) || (l->drawing && !reader->columns.fields))
        return;
    poly_text value = {0};
    for (int i = 0; i < gdal->OGR_FD_GetFieldCount(l->fields); i++) {
        const char *name = gdal->OGR_Fld_GetNameRef(gdal->OGR_FD_GetFieldDefn(l->fields, i));
        get_field(l, feature, i, &value);
        poly_add_column(&draft->columns, name, value.items, value.count);
    }
    const char *number = gdal->OGR_L_GetFIDColumn(l->handle);
    if (*number && (reader->columns.fields || reader->columns.show)) {
        get_field(l, feature, FID_FIELD, &value);
        poly_add_column(&draft->columns, number, value.items, value.count);
    }
    draft->columns.failed |= value.failed;
    poly_text_free(&value);
}

static void read_feature(layer *l, OGRFeatureH feature)
{
    poly_gis *gis = l->gis;
    poly_reader *reader = gis->reader;
    poly_draft *draft = poly_reader_begin(reader, 0);
    if (!draft)
        return;
    get_field(l, feature, l->id, l->texts);
    if (!l->texts->count)
        get_field(l, feature, l->second_id, l->texts);
    poly_reader_name(reader, draft, poly_text_string(l->texts), l->texts->count);
    OGRGeometryH geometry = gis->gdal->OGR_F_GetGeomFieldRef(feature, l->geometry);
    if (geometry)
        poly_gis_add_geometry(gis, geometry, l->drawing, draft);
    if (gis->log.failure.status != POLY_OK)
        poly_draft_reject(draft, 0, gis->log.failure.status, "the file is damaged: %s",
                          gis->log.failure.message);
    if (l->kind == POLY_GML)
        poly_gml_follow_remarks(gis, feature, draft);
    take_fields(l, feature, draft);
    list_columns(l, feature, draft);
    draft->has_own_columns = l->kind == POLY_KML || l->kind == POLY_GML;
    if (l->crs_name.failed || l->crs_unit.failed)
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

/* Whether this is the first time that a name is met in some way. */
static bool is_new(layer *l, uint64_t way, const char *name)
{
    bool known = true;
    return poly_set_add(&l->drawing_layers, poly_hash_text(way, name), &known) && !known;
}

/* A hidden layer is read only if it is asked for by name. */
static void read_entity(layer *l, OGRFeatureH feature)
{
    poly_gis *gis = l->gis;
    const char *name = gis->gdal->OGR_F_GetFieldAsString(feature, l->drawing_layer);
    bool hidden = *name == POLY_HIDDEN_MARK, first = is_new(l, 0, name += hidden);
    size_t used = l->used;
    if (first)
        poly_names_add(&gis->all, name);
    if (gis->reader->layers.first ? poly_gis_picks(gis, name, strlen(name)) : !hidden)
        read_feature(l, feature);
    else if (first && !gis->reader->layers.first)
        poly_names_add(&gis->hidden, name);
    if (l->used > used && is_new(l, 1, name))
        poly_names_add(&gis->used, name);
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
        poly_reader_note(
            reader, 0, "skipped %zu features of layer %s, which have no %s", l->skipped, l->name,
            reader->want == POLY_SHAPES ? "polygon" : "point; " POLY_LINES_ARE_NO_POINTS);
    if (l->used ? !l->drawing : l->skipped > 0)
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
        (l->drawing_layer < 0 ? read_feature : read_entity)(l, feature);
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
        layer l = {gis, gdal->GDALDatasetGetLayer(dataset, i), .drawing = kind == POLY_DXF,
                   .kind = kind};
        if (!l.handle)
            continue;
        l.name = gdal->OGR_L_GetName(l.handle);
        if (l.drawing || poly_is_one_of(l.name, strlen(l.name), "input ESRIJSON"))
            l.name = name;
        if (!l.drawing && !poly_gis_wants(gis, l.name))
            continue;
        if (kind == POLY_XLSX || kind == POLY_ODS || kind == POLY_DBASE)
            poly_gis_read_sheet(gis, l.handle, l.name, kind == POLY_DBASE);
        else
            read_layer(&l, kind == POLY_SHAPEFILE, poly_folder_has(folder, "prj"));
        for (int k = 0; k < POLY_FIELDS; k++)
            poly_text_free(&l.texts[k]);
        POLY_FREE(l.crs_name.items, l.crs_unit.items, l.drawing_layers.slots);
    }
    if (dataset)
        gdal->GDALClose(dataset);
    poly_gis_damaged(gis);
}
