/* The document is parsed with GDAL's small XML parser, rewritten, and written out again. One that
 * this parser cannot take goes to the driver as it is, and the driver then names the fault. */
#include "read/gis/markup.h"

#include "read/gis/gml.h"
#include "read/gis/xml.h"

#include <stdio.h>

enum { LARGEST = 1 << 28 }; /* its tree takes about five times as much memory */

/* Blanks out the encoding that the declaration gives, and returns it in `name`. */
static void take_encoding(char *text, char name[32])
{
    char *end = strncmp(text, "<?xml", 5) == 0 ? strstr(text, "?>") : NULL,
         *start = end ? memmem(text, (size_t)(end - text), "encoding", 8) : NULL;
    *name = '\0';
    if (!start)
        return;
    const char *value = start + 8 + strspn(start + 8, " =\"'");
    snprintf(name, 32, "%.*s", (int)strcspn(value, "\"'?"), value);
    memset(start, ' ', (size_t)(end - start));
}

/* GDAL would take the box of a picture for a shape, read just one ring of an innerBoundaryIs, and,
 * in its later releases, call a placemark by its id attribute rather than its name. */
static void rewrite_kml(const poly_gdal *gdal, CPLXMLNode *node, int depth)
{
    CPLXMLNode *id = poly_xml_is(node, "Placemark") ? poly_xml_attribute(node, "id") : NULL;
    if (id && gdal->CPLRemoveXMLChild(node, id))
        gdal->CPLDestroyXMLNode(id);
    CPLXMLNode *ring =
        poly_xml_is(node, "innerBoundaryIs") ? poly_xml_element(node->psChild) : NULL;
    if (ring && poly_xml_element(ring->psNext)) {
        CPLXMLNode *next = gdal->CPLCreateXMLNode(NULL, CXT_Element, node->pszValue);
        next->psChild = ring->psNext;
        next->psNext = node->psNext;
        ring->psNext = NULL;
        node->psNext = next;
    }
    for (CPLXMLNode **link = &node->psChild, *child; depth < POLY_MAX_NESTING && (child = *link);) {
        if (poly_xml_is(child, "GroundOverlay PhotoOverlay ScreenOverlay")) {
            *link = child->psNext;
            child->psNext = NULL;
            gdal->CPLDestroyXMLNode(child);
        } else {
            rewrite_kml(gdal, child, depth + 1);
            link = &child->psNext;
        }
    }
}

/* Null if the text is to stay as it is. */
static char *rewrite(poly_gis *gis, const char *text, bool kml)
{
    const poly_gdal *gdal = gis->gdal;
    poly_gdal_log log = gis->log;
    CPLXMLNode *document = strstr(text, "<!ENTITY") ? NULL : gdal->CPLParseXMLString(text),
               **root = &document;
    while (*root && *root != poly_xml_element(*root))
        root = &(*root)->psNext;
    if (*root && kml)
        rewrite_kml(gdal, *root, 0);
    else if (*root && !poly_gml_rewrite(gis, root))
        poly_reader_no_memory(gis->reader);
    char *written = *root ? gdal->CPLSerializeXMLTree(*root) : NULL;
    gdal->CPLDestroyXMLNode(document);
    gis->log = log;
    return written;
}

poly_status poly_gis_copy_markup(poly_gis *gis, poly_folder *folder, const poly_foreign *format,
                                 poly_error *error)
{
    const poly_gdal *gdal = gis->gdal;
    poly_source *source = gis->reader->source;
    while (poly_source_size(source) <= LARGEST && poly_source_more(source))
        ;
    char encoding[32];
    bool large = poly_source_size(source) > LARGEST;
    if (!large || source->converting)
        take_encoding(poly_source_text(source), encoding);
    if (large) {
        poly_reader_note(gis->reader, 0,
                         "warning: a file of over 256 MiB goes to GDAL unchecked, which may drop "
                         "holes, linked parts and second geometries");
        return poly_folder_copy(folder, format->extension, poly_read_rest, source, error);
    }
    char *recoded = *encoding && !source->converting &&
                            !poly_is_one_of(encoding, strlen(encoding), "utf-8 utf8 utf-16")
                        ? gdal->CPLRecode(poly_source_text(source), encoding, "UTF-8")
                        : NULL;
    const char *text = recoded ? recoded : poly_source_text(source);
    char *written = rewrite(gis, text, format == &poly_foreign_formats[POLY_KML]);
    static const char declaration[] = "<?xml version=\"1.0\"?>\n";
    poly_text whole = {0};
    poly_text_put(&whole, written ? declaration : "");
    poly_text_put(&whole, written ? written : text);
    gdal->VSIFree(recoded);
    gdal->VSIFree(written);
    return poly_folder_write(folder, format->extension, &whole, error);
}
