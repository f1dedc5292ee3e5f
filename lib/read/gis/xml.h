/* Looking at the nodes of GDAL's XML trees. Prefixes of namespaces play no part. */
#ifndef POLY_READ_GIS_XML_H
#define POLY_READ_GIS_XML_H

#include "base/text.h"
#include "read/gis/gdal.h"

#include <string.h>

static inline const char *poly_xml_name(const CPLXMLNode *node)
{
    const char *colon = strchr(node->pszValue, ':');
    return colon ? colon + 1 : node->pszValue;
}

/* Whether a node is an element with one of the space-separated names. */
static inline bool poly_xml_is(const CPLXMLNode *node, const char *names)
{
    return node->eType == CXT_Element &&
           poly_is_one_of(poly_xml_name(node), strlen(poly_xml_name(node)), names);
}

/* The attribute with a name, if it has a value; that is in its child. */
static inline CPLXMLNode *poly_xml_attribute(const CPLXMLNode *node, const char *name)
{
    for (CPLXMLNode *a = node->psChild; a && a->eType == CXT_Attribute; a = a->psNext)
        if (strcmp(poly_xml_name(a), name) == 0 && a->psChild)
            return a;
    return NULL;
}

/* The first element among a node and its later siblings, or null. */
static inline CPLXMLNode *poly_xml_element(CPLXMLNode *node)
{
    while (node && (node->eType != CXT_Element || *node->pszValue == '?'))
        node = node->psNext;
    return node;
}

#define POLY_XML_CHILDREN(child, node)                                                             \
    for (CPLXMLNode * (child) = poly_xml_element((node)->psChild); (child);                        \
         (child) = poly_xml_element((child)->psNext))

#endif
