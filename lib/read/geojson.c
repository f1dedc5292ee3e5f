/* GeoJSON: geometries, features, collections, and sequences or arrays of them.
 *
 * Members come in any order, so coordinates are stored as they arrive, by their depth alone. When
 * their object closes, its type says whether they stay. */
#include "read/geojson.h"

#include "base/decimal.h"
#include "read/columns.h"
#include "read/fields.h"
#include "read/json.h"
#include "read/wkt.h"

#include <math.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* What a value means, going by where it stands. */
typedef enum role {
    IGNORED,
    ITEM, /* a feature or a bare geometry, or a collection of features */
    ITEMS,
    GEOMETRY,
    GEOMETRIES,
    COORDINATES,
    PROPERTIES,
    NESTED, /* an object among the properties */
    CRS,    /* the object that declares a system, or its properties */
    TYPE,
    CRS_NAME,
    CRS_CODE,
    MORE_PAGES, /* an ArcGIS server says that it has more features */
    FIELD,      /* a property that is no source for the id */
    NAME        /* NAME + k is a source for the id; the higher k wins */
} role;

enum { FEATURE = POLY_COLLECTION + 2, FEATURE_COLLECTION, UNKNOWN };
enum { OWN_ID = POLY_BEST_NAME + 1 };

typedef struct frame {
    int role, member; /* its own, and that of the value that comes next in it */
    bool array;
    size_t count;       /* of members so far */
    int type;           /* for an object */
    int position_depth; /* how many arrays its coordinates' numbers are in; 0 until known */
    bool has_coordinates, has_items;
    bool loose; /* the next member's key differs in case from GeoJSON's, so it may be foreign */
    unsigned seen, seen_exactly; /* a bit for each role whose member has come */
    size_t corners, rings;       /* in the draft when it opened */
    size_t path;                 /* the length of its own name among the properties, with a dot */
} frame;

typedef struct parser {
    poly_reader *reader;
    frame stack[POLY_MAX_NESTING + 1];
    int depth;
    int owner; /* the frame whose coordinates are open */
    double position[3];
    POLY_ARRAY(long) lines; /* of the positions in the draft, when points are wanted */
    POLY_ARRAY(double) heights;
    poly_draft *draft;
    int id_rank;
    bool is_plain_file; /* so no more of a sequence has to be waited for */
    poly_text path;     /* of the current property, such as a.b.c */
    poly_text lesser;   /* columns that yield to a property: nested ones, and a feature's members */
    long weight_line;
    bool noted_ids;
    poly_text crs;  /* that the collection declares */
    size_t items;   /* in the collection so far */
    long top_line;  /* where the outermost value began */
    long last_line; /* where the last object began */
    bool cut;       /* a line of a sequence ended too soon, and the next has begun */
} parser;

#define JQ_ADVICE                                                                                  \
    "; this pipes in its lists of points: jq -c '.. | arrays | select(.[2][1]? | numbers)' FILE |"

static int reject(parser *p, const char *what)
{
    if (p->draft)
        poly_draft_reject(p->draft, p->reader->source->line, POLY_BAD_INPUT, "bad GeoJSON: %s",
                          what);
    else
        poly_reader_fail(p->reader, p->reader->source->line, POLY_BAD_INPUT,
                         "this JSON is not GeoJSON: %s" JQ_ADVICE, what);
    return !p->reader->stopped;
}

static int misplaced(parser *p, int meaning)
{
    if (p->stack[p->depth].loose)
        return 1;
    if (meaning == COORDINATES)
        return reject(p, "coordinates must be arrays of numbers, all nested alike");
    if (meaning == ITEM || meaning == ITEMS)
        return reject(p, "expected features or geometries");
    return meaning == GEOMETRY || meaning == GEOMETRIES ? reject(p, "a geometry must be an object")
                                                        : 1;
}

static int read_type(parser *p, const char *text, size_t length)
{
    static const char *const names[] = {
        "Point",        "LineString",         "Polygon", "MultiPoint", "MultiLineString",
        "MultiPolygon", "GeometryCollection", "",        "Feature",    "FeatureCollection"};
    int type = POLY_POINT;
    while (type < UNKNOWN && !poly_is_one_of(text, length, names[type - 1]))
        type++;
    frame *f = &p->stack[p->depth];
    if (type != UNKNOWN || !f->loose)
        f->type = type;
    return 1;
}

/* A system is the draft's own if it stands within an item, and otherwise the collection's. It is
 * not known whether the outermost object is a collection until its "features" come, so it gets
 * both. */
static int read_crs(parser *p, const char *text, size_t length, bool code)
{
    poly_text name = {0};
    if (code)
        poly_text_format(&name, "EPSG:%.*s", (int)(length < 12 ? length : 12), text);
    else
        poly_crs_name(&name, text, length);
    if (name.failed)
        poly_reader_no_memory(p->reader);
    if (p->draft && name.count)
        poly_draft_set_crs(p->draft, &(poly_crs){name.items, NULL, false});
    bool outermost = p->stack[2].role == CRS;
    if (outermost && p->items && !poly_is_one_of(name.items, name.count, "OGC:CRS84 EPSG:4326"))
        poly_reader_note(p->reader, p->reader->source->line,
                         "the \"crs\" comes after the features, too late to apply to them; "
                         "poly-project takes it as --from %s",
                         poly_excerpt(poly_text_string(&name)).text);
    poly_text_free(outermost ? &p->crs : &name);
    if (outermost)
        p->crs = name;
    return !p->reader->stopped;
}

static const char *id_field_of(const poly_reader *reader)
{
    const char *name = reader->roles.names[POLY_NAME_ROLE];
    return reader->want == POLY_POINTS && name ? name : reader->id_field;
}

static void add_property(parser *p, const char *text, size_t length)
{
    const frame *f = &p->stack[p->depth];
    const char *name = poly_text_string(&p->path), *weight = p->reader->weight;
    if (!p->draft || f->member < FIELD)
        return;
    poly_add_column(f->role == PROPERTIES ? &p->draft->columns : &p->lesser, name, text, length);
    if (weight && strcasecmp(name, weight) == 0)
        p->weight_line = p->reader->source->line;
}

static int on_text(void *context, const unsigned char *bytes, size_t length)
{
    parser *p = context;
    const char *text = (const char *)bytes;
    int meaning = p->stack[p->depth].member;
    if (meaning == MORE_PAGES && poly_is_one_of(text, length, "true"))
        poly_reader_note(p->reader, 0, POLY_ONE_PAGE);
    if (meaning == TYPE)
        return read_type(p, text, length);
    if (meaning == CRS || meaning == CRS_NAME || meaning == CRS_CODE)
        return read_crs(p, text, length, meaning == CRS_CODE);
    add_property(p, text, length);
    if (meaning >= NAME && meaning - NAME >= p->id_rank && length && p->draft) {
        p->id_rank = meaning - NAME + 1;
        poly_reader_name(p->reader, p->draft, text, length);
    }
    return misplaced(p, meaning);
}

static int on_number(void *context, const char *text, size_t length)
{
    parser *p = context;
    frame *f = &p->stack[p->depth], *owner = &p->stack[p->owner];
    bool nan = length == strlen(POLY_JSON_NAN) && memcmp(text, POLY_JSON_NAN, length) == 0;
    if (f->role != COORDINATES)
        return on_text(context, (const unsigned char *)text,
                       nan && f->member >= FIELD ? 0 : length);
    if (owner->position_depth && owner->position_depth != p->depth - p->owner)
        return misplaced(p, COORDINATES);
    owner->position_depth = p->depth - p->owner;
    double value;
    if (!poly_json_number(text, length, &value))
        return reject(p, "a number is longer than the limit of 1099 characters");
    if (f->count < 3)
        p->position[f->count] = value;
    f->count++;
    return 1;
}

static int on_null(void *context)
{
    parser *p = context;
    const frame *f = &p->stack[p->depth];
    add_property(p, "", 0);
    return f->role == COORDINATES ? misplaced(p, COORDINATES) : 1;
}

static int on_boolean(void *context, int value)
{
    return on_text(context, (const unsigned char *)(value ? "true" : "false"), value ? 4 : 5);
}

/* Keys are read in any case, but GeoJSON's own spelling wins: beside "type", "Type" is foreign. */
static int take_member(parser *p, frame *f, int meaning, bool exact)
{
    unsigned bit = 1U << meaning;
    bool geometry = meaning == COORDINATES || meaning == GEOMETRY || meaning == GEOMETRIES;
    f->member = IGNORED;
    if (f->seen & bit && !exact)
        return 1;
    f->member = meaning;
    f->loose = !exact;
    if (geometry && f->seen_exactly & bit)
        return reject(p, "an object has its geometry twice");
    if (geometry && f->seen & bit && p->draft) {
        p->draft->outline.corners.count = f->corners;
        p->draft->outline.rings.count = f->rings;
        f->position_depth = 0;
    }
    f->seen |= bit;
    f->seen_exactly |= exact ? bit : 0;
    return 1;
}

/* What the value of a key means, unless it is one of GeoJSON's own. */
static int meaning_of_property(parser *p, const frame *f, const char *key, size_t length)
{
    if (p->path.items)
        poly_text_close(&p->path, p->path.items + f->path);
    poly_text_add(&p->path, key, length);
    if (f->role == NESTED || id_field_of(p->reader))
        return FIELD;
    int rank = f->role == PROPERTIES               ? poly_reader_rank_name(p->reader, key, length)
               : poly_is_one_of(key, length, "id") ? OWN_ID
                                                   : 0;
    return rank ? NAME + rank : FIELD;
}

static int on_key(void *context, const unsigned char *bytes, size_t length)
{
    enum { OF_GEOMETRY = 4, OF_ITEM = 7 };
    static const struct {
        const char *key;
        int meaning;
    } members[OF_ITEM] = {{"type", TYPE},
                          {"coordinates", COORDINATES},
                          {"geometries", GEOMETRIES},
                          {"crs", CRS},
                          {"geometry", GEOMETRY},
                          {"features", ITEMS},
                          {"properties", PROPERTIES}};
    parser *p = context;
    frame *f = &p->stack[p->depth];
    const char *key = (const char *)bytes;
    f->member = IGNORED;
    f->loose = false;
    if (p->depth <= 2 && poly_is_one_of(key, length, "exceededTransferLimit")) {
        f->member = MORE_PAGES;
        return 1;
    }
    if (f->role == CRS)
        f->member = poly_is_one_of(key, length, "properties")  ? CRS
                    : poly_is_one_of(key, length, "name href") ? CRS_NAME
                    : poly_is_one_of(key, length, "code")      ? CRS_CODE
                                                               : IGNORED;
    if (f->role == PROPERTIES || f->role == NESTED || f->role == ITEM)
        f->member = meaning_of_property(p, f, key, length);
    for (int i = 0; i < (f->role == ITEM ? OF_ITEM : f->role == GEOMETRY ? OF_GEOMETRY : 0); i++)
        if (poly_is_one_of(key, length, members[i].key))
            return take_member(p, f, members[i].meaning, memcmp(key, members[i].key, length) == 0);
    return 1;
}

static void drop_draft(parser *p)
{
    poly_draft_free(p->draft);
    p->draft = NULL;
}

static int open_value(parser *p, bool array)
{
    poly_reader *reader = p->reader;
    frame *outer = &p->stack[p->depth];
    if (p->depth == POLY_MAX_NESTING) {
        poly_reader_fail(reader, reader->source->line, POLY_OVER_LIMIT,
                         "JSON nested deeper than the limit of %d", POLY_MAX_NESTING);
        return 0;
    }
    if (p->depth == 0) {
        p->top_line = reader->source->line;
        p->crs.count = p->items = 0;
    }
    int meaning = p->depth == 0 && array ? ITEMS : outer->member;
    if (meaning >= FIELD && !array && outer->role != ITEM) {
        meaning = NESTED;
        poly_text_put(&p->path, ".");
    }
    if (meaning >= TYPE ||
        (meaning != IGNORED &&
         array != (meaning == ITEMS || meaning == GEOMETRIES || meaning == COORDINATES))) {
        misplaced(p, meaning);
        meaning = IGNORED;
    }
    if (meaning == COORDINATES && outer->role != COORDINATES) {
        p->owner = p->depth;
        outer->has_coordinates = true;
    } else if (meaning == ITEMS) {
        outer->has_items = true;
        drop_draft(p);
    } else if (meaning == ITEM) {
        drop_draft(p);
        p->draft = poly_reader_begin(reader, reader->source->line);
        p->id_rank = 0;
        p->lesser.count = 0;
        p->items += p->depth > 0;
        if (p->draft)
            poly_draft_set_crs(p->draft, p->crs.count ? &(poly_crs){p->crs.items, NULL, false}
                                                      : &POLY_ASSUMED_DEGREES);
    }
    if (!p->draft && meaning != ITEMS && meaning != CRS)
        meaning = IGNORED;
    outer->count +=
        outer->role != COORDINATES || p->depth - p->owner != p->stack[p->owner].position_depth;
    int member = meaning == ITEMS         ? ITEM
                 : meaning == GEOMETRIES  ? GEOMETRY
                 : meaning == COORDINATES ? COORDINATES
                                          : IGNORED;
    p->stack[++p->depth] = (frame){.role = meaning,
                                   .member = member,
                                   .array = array,
                                   .path = meaning == NESTED ? p->path.count : 0,
                                   .corners = p->draft ? p->draft->outline.corners.count : 0,
                                   .rings = p->draft ? p->draft->outline.rings.count : 0};
    return !reader->stopped;
}

static bool starts_feature(const char *text)
{
    for (const char *word = "{\"type\":\"Feature\""; *word; word++, text++)
        if (*(text += strspn(text, " ")) != *word)
            return false;
    return true;
}

/* In a sequence, a line that starts another item shows that the line before was cut off. */
static int on_object(void *context)
{
    parser *p = context;
    const poly_source *source = p->reader->source;
    p->cut = p->depth > 0 && p->stack[1].role == ITEM && !p->stack[1].has_items &&
             source->line > p->top_line && source->line > p->last_line &&
             *poly_source_text(source) == '{' &&
             (p->stack[p->depth].role == COORDINATES || starts_feature(poly_source_text(source)));
    p->last_line = source->line;
    return !p->cut && open_value(p, false);
}

static int on_array(void *context)
{
    return open_value(context, true);
}

static void end_position(parser *p, const frame *f)
{
    if (f->count < 2) {
        reject(p, "a position has fewer than two numbers");
    } else if (poly_draft_add_corner(p->draft, (poly_point){p->position[0], p->position[1]}) &&
               p->reader->want != POLY_SHAPES) {
        p->lines.count = p->heights.count = p->draft->outline.corners.count - 1;
        if (!POLY_PUSH(p->lines, p->reader->source->line) ||
            !POLY_PUSH(p->heights, f->count > 2 ? p->position[2] : NAN))
            poly_draft_no_memory(p->draft);
    }
}

static int on_array_end(void *context)
{
    parser *p = context;
    const frame *f = &p->stack[p->depth--];
    if (f->role != COORDINATES)
        return 1;
    int position_depth = p->stack[p->owner].position_depth,
        above_positions = position_depth - (p->depth + 1 - p->owner);
    if (position_depth && above_positions < 0)
        return misplaced(p, COORDINATES);
    if (position_depth && above_positions == 0)
        end_position(p, f);
    else if (above_positions == 1 && f->count)
        poly_draft_end_ring(p->draft, p->stack[p->depth].count > 1);
    return 1;
}

/* Keeps the object's own coordinates if they are of the wanted kind. */
static void end_geometry(parser *p, const frame *f)
{
    static const int depths[] = {0, 1, 2, 3, 2, 3, 4};
    poly_draft *draft = p->draft;
    if (f->type == POLY_COLLECTION ||
        (f->role == ITEM &&
         (f->type == FEATURE || (!f->type && !f->has_coordinates && draft->outline.rings.count)))) {
        if (f->has_coordinates)
            reject(p, "a feature or collection has coordinates of its own");
        return;
    }
    if (f->role == ITEM && (!f->type || f->type == UNKNOWN) && !(f->seen & ~(1U << TYPE)))
        poly_draft_reject(draft, p->reader->source->line, POLY_BAD_INPUT,
                          "this JSON is not GeoJSON: an object lacks a known \"type\"" JQ_ADVICE);
    else if (!f->type || f->type > POLY_COLLECTION)
        reject(p, "an object lacks a known \"type\"");
    else if (!f->has_coordinates)
        reject(p, "a geometry has no array of \"coordinates\"");
    else if (f->position_depth && f->position_depth != depths[f->type])
        reject(p, "the coordinates are not nested as their type needs");
    bool shapes = draft->want == POLY_SHAPES;
    if (draft->want != POLY_VECTORS && (f->type == POLY_POLYGON || f->type == POLY_MULTIPOLYGON))
        return;
    if (draft->takes_lines && (f->type == POLY_LINESTRING || f->type == POLY_MULTILINESTRING)) {
        for (size_t r = f->rings; r < draft->outline.rings.count; r++)
            draft->outline.rings.items[r].open = true;
        return;
    }
    bool points = !shapes && (f->type == POLY_POINT || f->type == POLY_MULTIPOINT);
    for (size_t i = f->corners;
         points && draft->error.status == POLY_OK && i < draft->outline.corners.count; i++) {
        double point[3] = {draft->outline.corners.items[i].x, draft->outline.corners.items[i].y,
                           p->heights.items[i]};
        poly_draft_add_point(draft, point, isnan(point[2]) ? 2 : 3, p->lines.items[i]);
    }
    draft->outline.corners.count = f->corners;
    draft->outline.rings.count = f->rings;
}

static void deliver(parser *p)
{
    p->reader->is_live = p->depth == 0 && !p->is_plain_file;
    poly_reader_deliver(p->reader, p->draft);
    p->draft = NULL;
}

/* geopandas writes a row's number as the feature's id, whatever its columns are. */
static void check_two_ids(parser *p)
{
    const char *own = poly_column_value(&p->lesser, "id"),
               *property = poly_column_value(&p->draft->columns, "id");
    bool differ = own && property && *own && *property && strcmp(own, property) != 0;
    if (!differ || p->noted_ids || p->reader->want != POLY_SHAPES || p->reader->reads_units)
        return;
    poly_reader_note(
        p->reader, p->draft->line,
        "a feature has both the id %s and a property \"id\" of %s, and is called by the "
        "first; --id id takes the property",
        poly_excerpt(own).text, poly_excerpt(property).text);
    p->noted_ids = true;
}

static void take_fields(parser *p)
{
    poly_draft *draft = p->draft;
    const char *id_field = id_field_of(p->reader);
    if (!id_field)
        check_two_ids(p);
    poly_text_add(&draft->columns, p->lesser.items, p->lesser.count);
    draft->columns.failed |= p->lesser.failed || p->path.failed;
    draft->has_own_columns = true;
    const char *id = poly_column_value(&draft->columns, id_field);
    if (!id || !*id)
        id = poly_column_value(&p->lesser, id_field);
    if (id && *id)
        poly_reader_name(p->reader, draft, id, strlen(id));
    else if (id_field && (draft->outline.rings.count || draft->lines.count))
        poly_draft_reject(draft, draft->line, POLY_BAD_INPUT,
                          "it has no property \"%s\", which %s asks for",
                          poly_excerpt(id_field).text, p->reader->id_field ? "--id" : "--columns");
    poly_take_listed_fields(p->reader, draft, p->weight_line);
}

static int on_object_end(void *context)
{
    parser *p = context;
    const frame *f = &p->stack[p->depth--];
    if (!p->draft || (f->role != ITEM && f->role != GEOMETRY))
        return 1;
    end_geometry(p, f);
    if (f->role == ITEM) {
        take_fields(p);
        deliver(p);
    }
    return !p->reader->stopped;
}

void poly_read_geojson(poly_reader *reader)
{
    static const yajl_callbacks callbacks = {on_null,       on_boolean, NULL,        NULL,
                                             on_number,     on_text,    on_object,   on_key,
                                             on_object_end, on_array,   on_array_end};
    bool uses_columns =
        poly_field_name(reader, POLY_X_FIELD) || reader->roles.names[POLY_NAME_ROLE];
    poly_reader_ignores(reader, (uses_columns ? 0 : POLY_NO_COLUMNS) | POLY_NO_LAYERS, "GeoJSON");
    parser p = {.reader = reader, .stack[0].member = ITEM};
    struct stat about;
    const char *path = reader->source->name;
    p.is_plain_file = path && stat(path, &about) == 0 && S_ISREG(about.st_mode);
    for (bool more = true; more;) {
        poly_error error;
        p.depth = 0;
        poly_status status = poly_json_parse(reader->source, &callbacks, &p, &p.depth, &error);
        if (p.cut)
            status = poly_fail(&error, POLY_BAD_INPUT, "the JSON is cut off");
        p.cut = false;
        if (status == POLY_OK || status == POLY_STOPPED)
            break;
        /* In a sequence, the next value can be found again. In a collection it cannot. */
        bool in_sequence = p.draft && p.depth > 0 && p.stack[1].role == ITEM &&
                           !p.stack[1].has_items && status == POLY_BAD_INPUT;
        long line = reader->source->line;
        if (p.draft) {
            poly_draft_reject(p.draft, line, status, "%s", error.message);
            deliver(&p);
        }
        if (!in_sequence)
            poly_reader_fail(reader, line, status, "%s; nothing after it is read", error.message);
        more = !reader->stopped && poly_json_skip_to_object(reader->source, p.top_line);
    }
    drop_draft(&p);
    poly_text_free(&p.crs);
    POLY_FREE(p.path.items, p.lesser.items, p.lines.items, p.heights.items);
}

static bool take_cell(void *context, poly_draft *part)
{
    poly_draft *draft = context;
    poly_crs crs = poly_draft_crs(part);
    poly_draft_add_all(draft, part, draft->line);
    poly_draft_set_crs(draft, &crs);
    poly_draft_free(part);
    return true;
}

void poly_geojson_parse(const char *text, poly_draft *draft)
{
    poly_source source = {.read = poly_read_memory, .context = &(poly_memory){text, strlen(text)}};
    poly_reader reader = {.want = draft->want,
                          .room = draft->takes_lines ? &(poly_point){0, 0} : NULL,
                          .arcs = draft->arc_step,
                          .raw = true,
                          .receive = take_cell,
                          .context = draft,
                          .source = &source};
    if (poly_source_more(&source))
        poly_read_geojson(&reader);
    const poly_error *failure =
        source.failure.status != POLY_OK ? &source.failure : &reader.failure;
    if (failure->status != POLY_OK)
        poly_draft_reject(draft, draft->line, failure->status, "%s", failure->message);
    poly_source_free(&source);
}
