/* Without a schema, GDAL takes the last of a feature's geometries, drops a part that is given by a
 * reference, looks for the coordinate system only on the outermost geometry, and leaves the patches
 * of a surface apart. So each feature is rewritten to have one geometry that is complete in itself.
 * What remains to be done goes into a property of the feature, as a remark. */
#include "read/gis/gml.h"

#include "read/curves.h"
#include "read/gis/xml.h"

#define AREAS                                                                                      \
    "Polygon MultiPolygon MultiSurface Surface CompositeSurface OrientableSurface "                \
    "PolyhedralSurface TriangulatedSurface Tin Solid MultiSolid"
#define POINTS "Point MultiPoint"
#define LINES "LineString MultiLineString Curve MultiCurve CompositeCurve OrientableCurve"
#define MIXED "MultiGeometry GeometryCollection"
#define REMARK "libpoly_remark"
#define PATCHES "patches"

enum { MOST_COPIED = 20000000 }; /* elements */
enum { DEEPEST = 30 }; /* within a geometry, which may refer to itself; GDAL takes 64 in all */

typedef struct target {
    const char *id;
    CPLXMLNode *copy; /* since the original may go with a geometry that is not chosen */
} target;

typedef struct place {
    CPLXMLNode *property, *geometry;
} place;

typedef struct rewriter {
    poly_gis *gis;
    const poly_gdal *gdal;
    POLY_ARRAY(target) targets; /* each id that is referred to */
    POLY_ARRAY(place) places;   /* of the current feature's geometries */
    poly_text remark;
    size_t copied;
    bool failed, noted_choice, noted_missing;
} rewriter;

/* A property may be called "polygon" too, so letter case counts. */
static bool is_geometry(const CPLXMLNode *node)
{
    const CPLXMLNode *child = poly_xml_element(node->psChild);
    return poly_xml_is(node, AREAS " " POINTS " " LINES " " MIXED) && *poly_xml_name(node) < 'a' &&
           child && !poly_xml_is(child, AREAS " " POINTS " " LINES);
}

static const char *link_of(const CPLXMLNode *node)
{
    const CPLXMLNode *link =
        poly_xml_element(node->psChild) ? NULL : poly_xml_attribute(node, "href");
    return link ? link->psChild->pszValue : NULL;
}

static int by_id(const void *a, const void *b)
{
    return strcmp(((const target *)a)->id, ((const target *)b)->id);
}

static target *find_target(const rewriter *w, const char *id)
{
    return w->targets.count ? bsearch(&(target){id, NULL}, w->targets.items, w->targets.count,
                                      sizeof(target), by_id)
                            : NULL;
}

static CPLXMLNode *copy_of(const rewriter *w, const CPLXMLNode *node)
{
    CPLXMLNode alone = *node;
    alone.psNext = NULL;
    return w->gdal->CPLCloneXMLTree(&alone);
}

static void list_links(rewriter *w, const CPLXMLNode *node, int depth)
{
    const char *link = link_of(node);
    char *id = link && *link == '#' ? strdup(link + 1) : NULL;
    if (link && *link == '#' && !(id && POLY_PUSH(w->targets, (target){id, NULL}))) {
        w->failed = true;
        free(id);
    }
    POLY_XML_CHILDREN (child, node)
        if (depth < POLY_MAX_NESTING)
            list_links(w, child, depth + 1);
}

static void copy_targets(rewriter *w, const CPLXMLNode *node, int depth)
{
    const CPLXMLNode *id = is_geometry(node) ? poly_xml_attribute(node, "id") : NULL;
    target *wanted = id ? find_target(w, id->psChild->pszValue) : NULL;
    if (wanted && !wanted->copy)
        wanted->copy = copy_of(w, node);
    POLY_XML_CHILDREN (child, node)
        if (depth < POLY_MAX_NESTING)
            copy_targets(w, child, depth + 1);
}

static bool follow_link(rewriter *w, CPLXMLNode *node)
{
    const char *link = link_of(node);
    const target *found = link && *link == '#' ? find_target(w, link + 1) : NULL;
    if (found && found->copy && w->copied < MOST_COPIED)
        w->gdal->CPLAddXMLChild(node, copy_of(w, found->copy));
    return !link_of(node);
}

/* GDAL knows a plain URN and EPSG:CODE, and takes the order of the axes from which it is given. */
static void set_system(rewriter *w, CPLXMLNode *geometry, const char *name)
{
    poly_text code = {0}, plain = {0};
    poly_crs_name(&code, name, strlen(name));
    bool epsg = strncmp(poly_text_string(&code), "EPSG:", 5) == 0,
         east_first = strstr(name, "epsg.xml#") || !strstr(name, "crs");
    poly_text_format(&plain, "%s%s", epsg && !east_first ? "urn:ogc:def:crs:EPSG::" : "",
                     !epsg ? name : code.items + (east_first ? 0 : 5));
    w->failed |= code.failed || plain.failed;
    w->gdal->CPLSetXMLValue(geometry, "#srsName", poly_text_string(&plain));
    POLY_FREE(code.items, plain.items);
}

/* Follows the references in a geometry, and finds the system that it names anywhere. */
static void complete(rewriter *w, CPLXMLNode *node, const char **system, int depth)
{
    const CPLXMLNode *own = poly_xml_attribute(node, "srsName"),
                     *first = poly_xml_element(node->psChild);
    bool sound = !w->remark.count || strcmp(w->remark.items, PATCHES) == 0;
    w->copied++;
    if (sound && (depth == DEEPEST || !follow_link(w, node))) {
        w->remark.count = 0;
        poly_text_format(&w->remark,
                         "a part of its geometry is a reference to \"%s\", which cannot be "
                         "followed in this file",
                         poly_excerpt(link_of(node) ? link_of(node) : "itself").text);
    } else if (sound && own && *system && strcmp(*system, own->psChild->pszValue) != 0) {
        poly_text a = {0}, b = {0};
        poly_crs_name(&a, *system, strlen(*system));
        poly_crs_name(&b, own->psChild->pszValue, strlen(own->psChild->pszValue));
        if (strcmp(poly_text_string(&a), poly_text_string(&b)) != 0) {
            w->remark.count = 0;
            poly_text_put(&w->remark, "its parts are in different coordinate systems");
        }
        POLY_FREE(a.items, b.items);
    } else if (!w->remark.count && first && poly_xml_element(first->psNext) &&
               poly_xml_is(node, "patches CompositeSurface")) {
        poly_text_put(&w->remark, PATCHES);
    }
    *system = own && !*system ? own->psChild->pszValue : *system;
    POLY_XML_CHILDREN (child, node)
        if (depth < DEEPEST && sound)
            complete(w, child, system, depth + 1);
}

static const char *envelope_system(const CPLXMLNode *node, const char *otherwise)
{
    POLY_XML_CHILDREN (child, node) {
        const CPLXMLNode *box = poly_xml_is(child, "boundedBy") ? poly_xml_element(child->psChild)
                                                                : NULL,
                         *name = box ? poly_xml_attribute(box, "srsName") : NULL;
        if (name)
            return name->psChild->pszValue;
    }
    return otherwise;
}

static void list_places(rewriter *w, CPLXMLNode *node, int depth)
{
    follow_link(w, node);
    POLY_XML_CHILDREN (child, node) {
        if (is_geometry(child))
            w->failed |= !POLY_PUSH(w->places, (place){node, child});
        else if (depth < POLY_MAX_NESTING)
            list_places(w, child, depth + 1);
    }
}

/* 2 for the kind of geometry that is wanted, and 1 for another that will do. */
static int suitability(const poly_reader *reader, const CPLXMLNode *geometry)
{
    if (poly_xml_is(geometry, POINTS))
        return reader->want == POLY_SHAPES ? 0 : 2;
    return poly_xml_is(geometry, LINES)  ? reader->room != NULL
           : reader->want == POLY_SHAPES ? 2
                                         : 1;
}

static const place *choose(rewriter *w)
{
    poly_reader *reader = w->gis->reader;
    const char *given = reader->roles.names[POLY_GEOMETRY_ROLE];
    const place *best = w->places.items, *rival = NULL;
    for (const place *p = best; p < w->places.items + w->places.count; p++) {
        if (given && poly_xml_is(p->property, given))
            return p;
        int gain = suitability(reader, p->geometry) - suitability(reader, best->geometry);
        rival = gain > 0 ? NULL : gain == 0 && p != best && !rival ? p : rival;
        best = gain > 0 ? p : best;
    }
    if (given && !reader->roles.geometry_optional && !w->noted_missing)
        poly_reader_note(
            reader, 0, "a feature has no geometry called \"%s\", so --columns has no effect on it",
            poly_excerpt(given).text);
    w->noted_missing = true;
    if (rival && !w->noted_choice)
        poly_reader_note(reader, 0,
                         "features have several geometries, and the first, %.60s, is read; "
                         "--columns geometry=%.60s takes another",
                         poly_xml_name(best->property), poly_xml_name(rival->property));
    w->noted_choice |= rival != NULL;
    return best;
}

static void rewrite_feature(rewriter *w, CPLXMLNode *feature, const char *outer_system)
{
    w->places.count = w->remark.count = 0;
    list_places(w, feature, 0);
    if (!w->places.count)
        return;
    const place *chosen = choose(w);
    const char *system = NULL;
    complete(w, chosen->geometry, &system, 0);
    if (system || (system = envelope_system(feature, outer_system)))
        set_system(w, chosen->geometry, system);
    for (const place *p = w->places.items; p < w->places.items + w->places.count; p++)
        if (p != chosen && w->gdal->CPLRemoveXMLChild(p->property, p->geometry))
            w->gdal->CPLDestroyXMLNode(p->geometry);
    if (w->remark.count)
        w->gdal->CPLSetXMLValue(feature, REMARK, w->remark.items);
}

/* A feature is a member of a collection, or else an element with a geometry as a property. */
static void find_features(rewriter *w, CPLXMLNode *node, bool member, const char *system, int depth)
{
    bool feature = member && !strcasestr(node->pszValue, "Collection");
    POLY_XML_CHILDREN (property, node) {
        const CPLXMLNode *value = poly_xml_element(property->psChild);
        feature |= value && is_geometry(value);
    }
    if (feature && depth > 0) {
        rewrite_feature(w, node, system);
        return;
    }
    system = envelope_system(node, system);
    POLY_XML_CHILDREN (child, node)
        if (depth < POLY_MAX_NESTING && !is_geometry(child))
            find_features(w, child, poly_xml_is(node, "member featureMember featureMembers"),
                          system, depth + 1);
}

bool poly_gml_rewrite(poly_gis *gis, CPLXMLNode **root)
{
    rewriter w = {gis, gis->gdal, .failed = false};
    if (is_geometry(*root)) {
        CPLXMLNode *collection = w.gdal->CPLParseXMLString(
            "<FeatureCollection "
            "xmlns:gml='http://www.opengis.net/gml'><gml:featureMember><input><geometry/></input></"
            "gml:featureMember></FeatureCollection>");
        if (!collection)
            return false;
        poly_xml_element(collection->psChild)->psChild->psChild->psChild = *root;
        *root = collection;
    }
    list_links(&w, *root, 0);
    if (w.targets.count) {
        qsort(w.targets.items, w.targets.count, sizeof(target), by_id);
        copy_targets(&w, *root, 0);
    }
    find_features(&w, *root, false, NULL, 0);
    for (size_t i = 0; i < w.targets.count; i++) {
        free((void *)w.targets.items[i].id);
        w.gdal->CPLDestroyXMLNode(w.targets.items[i].copy);
    }
    POLY_FREE(w.targets.items, w.places.items, w.remark.items);
    return !w.failed && !w.remark.failed;
}

void poly_gml_follow_remarks(poly_gis *gis, OGRFeatureH feature, poly_draft *draft)
{
    int field = gis->gdal->OGR_F_GetFieldIndex(feature, REMARK);
    const char *remark = field < 0 ? "" : gis->gdal->OGR_F_GetFieldAsString(feature, field);
    if (strcmp(remark, PATCHES) == 0) {
        poly_draft_unite(draft);
    } else if (*remark) {
        draft->error.status = POLY_OK; /* GDAL's complaint follows from this */
        poly_draft_reject(draft, 0, POLY_BAD_INPUT, "%s", remark);
    }
}
