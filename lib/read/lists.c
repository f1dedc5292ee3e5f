/* Points in nested brackets. Any kind of bracket may be used, but each must be closed by its own.
 */
#include "read/lists.h"

#include "base/decimal.h"

#include <string.h>

enum { DEEPEST = 7 }; /* parts, rings and points, with array(...) round each list */

static const char openers[] = "([{", closers[] = ")]}";

static const char *skip_space(const char *text)
{
    return text + strspn(text, " \t\n");
}

static bool opens(char c)
{
    return c && strchr(openers, c);
}

/* NumPy writes array(...) round a list, and np.float64(...) round a number. */
static const char *skip_call(const char *text, const char *name)
{
    const char *at = text + (strncmp(text, "np.", 3) == 0 ? 3 : 0);
    return strncmp(at, name, strlen(name)) == 0 ? at + strlen(name) : text;
}

static const char *parse_number(const char *text, double *value)
{
    const char *inner = skip_call(text, "float64("), *end = poly_parse_double(inner, value);
    return end && inner != text ? (*end == ')' ? end + 1 : NULL) : end;
}

int poly_list_starts(const char *text)
{
    int depth = 0;
    for (; opens(*(text = skip_call(text, "array"))) && depth < DEEPEST; depth++)
        text = skip_space(text + 1);
    double value;
    const char *end = depth ? parse_number(text, &value) : NULL,
               *next = end ? end + strspn(end, " ,\t\n") : NULL;
    if (next == end || !(end = parse_number(next, &value)))
        return 0;
    return depth + (end[strcspn(end, ";)]}\n")] == ';'); /* MATLAB's rows have no brackets */
}

typedef struct parser {
    const char *at, *counted;
    long line; /* at `counted` */
    poly_draft *draft;
    int numbers; /* in each point; 0 until the first */
} parser;

static long line_now(parser *p)
{
    for (; p->counted < p->at; p->counted++)
        p->line += *p->counted == '\n';
    return p->line;
}

/* Returns -1, as the functions below do after an error. */
static int expected(parser *p, const char *what)
{
    if (*p->at)
        poly_draft_reject(p->draft, line_now(p), POLY_BAD_INPUT,
                          "bad list of points: expected %s at \"%s\"", what,
                          poly_excerpt(p->at).text);
    else
        poly_draft_reject(p->draft, line_now(p), POLY_BAD_INPUT, "the list of points is cut off");
    return -1;
}

static int read_point(parser *p)
{
    double at[4];
    int count = 0;
    for (const char *end; count < 4 && (end = parse_number(p->at, &at[count]));) {
        count++;
        p->at = skip_space(end);
        p->at = skip_space(p->at + (*p->at == ','));
        if (p->at == end)
            break;
    }
    if (count < 2 || count > 3 || (p->numbers && count != p->numbers))
        return expected(p, p->numbers ? "as many numbers as in the first point"
                                      : "a point of two or three numbers");
    p->numbers = count;
    bool added = p->draft->want == POLY_SHAPES
                     ? poly_draft_add_corner(p->draft, (poly_point){at[0], at[1]})
                     : poly_draft_add_point(p->draft, at, (size_t)count, line_now(p));
    return added ? 0 : -1;
}

/* The height of a list is 0 for a point, 1 for a ring, 2 for a polygon and 3 for several. */
static int end_list(parser *p, int height, size_t first_ring)
{
    poly_draft *draft = p->draft;
    if (draft->want == POLY_SHAPES && height == 1)
        poly_draft_end_ring(draft, false);
    if (height == 2)
        poly_draft_nest(draft, first_ring);
    return draft->error.status == POLY_OK ? height : -1;
}

static int read_list(parser *p, int depth)
{
    const char *bracket = skip_call(p->at, "array");
    if (!opens(*bracket) || depth == DEEPEST)
        return expected(p, "a point");
    bool call = bracket != p->at;
    char closer = closers[strchr(openers, *bracket) - openers];
    size_t first_ring = p->draft->outline.rings.count, members = 0;
    int height = -1;
    bool bare = false; /* its members are numbers with no brackets of their own */
    for (p->at = skip_space(bracket + 1); *p->at != closer || !members; members++) {
        bool inner = opens(*skip_call(p->at, "array"));
        int own = inner ? read_list(p, depth + 1) : read_point(p);
        if (own < 0)
            return -1;
        if (members && (own != height || bare == inner))
            return expected(p, "lists that are all nested alike");
        height = own;
        bare = !inner;
        p->at = skip_space(p->at);
        if (bare && *p->at != ';' && *p->at != closer)
            return expected(p, "the end of the point");
        p->at = skip_space(p->at + (*p->at == ',' || *p->at == ';'));
    }
    p->at++;
    return call || (bare && members == 1) ? height : end_list(p, height + 1, first_ring);
}

const char *poly_list_parse(const char *text, poly_draft *draft)
{
    parser p = {text, text, draft->line, draft, 0};
    int height = read_list(&p, 0);
    if (height == 0) /* a single point is no polygon */
        draft->outline.corners.count = 0;
    return height < 0 ? NULL : p.at;
}

static void skip_between(parser *p)
{
    while (*(p->at += strspn(p->at, " \t\n,;")) == '#')
        p->at += strcspn(p->at, "\n");
}

/* Single points that follow each other are one ring. */
static void read_one(poly_reader *reader, parser *p)
{
    int height;
    do {
        const char *start = p->at;
        bool after_points = p->numbers > 0;
        if ((height = read_list(p, 0)) > 0 && after_points) {
            p->at = start;
            height = expected(p, "a single point");
        }
        skip_between(p);
    } while (height == 0 && *p->at);
    if (height == 0)
        end_list(p, 1, 0);
    if (height == 2 && !reader->room && poly_draft_shells(p->draft) > 1)
        poly_reader_note(reader, p->draft->line,
                         "read this list of rings as one shape with several parts; for several "
                         "shapes, write one list after another");
}

void poly_read_lists(poly_reader *reader)
{
    poly_source *source = reader->source;
    poly_reader_ignores(reader, POLY_NO_IDS | POLY_NO_COLUMNS | POLY_NO_LAYERS, "a list of points");
    if (!poly_source_all(source))
        return;
    parser p = {poly_source_text(source), poly_source_text(source), source->line, NULL, 0};
    for (skip_between(&p); *p.at && !reader->stopped;) {
        const char *start = p.at;
        if (!(p.draft = poly_reader_begin(reader, line_now(&p))))
            return;
        p.numbers = 0;
        read_one(reader, &p);
        if (p.draft->error.status != POLY_OK) {
            /* The next list can be found again if each has a line of its own. */
            const char *end = start + strcspn(start, "\n");
            p.at = p.at <= end + 1 && *end && poly_list_starts(end + 1) > 1 ? end + 1
                                                                            : p.at + strlen(p.at);
            if (!*p.at && *skip_space(end))
                poly_reader_note(reader, p.draft->error_line, "nothing after this error is read");
        }
        poly_reader_deliver(reader, p.draft);
    }
}
