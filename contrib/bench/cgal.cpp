// CGAL's answer to three of the commands, for the benchmark. It reads lines of an id, a tab and a
// WKT polygon without holes.
//
//   cgal triangulate   prints corners and constrained Delaunay triangles, as poly-triangulate does
//   cgal visibility    finds each corner's visibility polygon, and prints only their total size
//   cgal isovists FILE the same for the points in a file, each a line of X and Y
#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangular_expansion_visibility_2.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include <charconv>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

using Fast = CGAL::Exact_predicates_inexact_constructions_kernel;
using Exact = CGAL::Exact_predicates_exact_constructions_kernel;
using Ring = std::vector<Fast::Point_2>;

static Ring read_ring(const std::string &line)
{
    Ring ring;
    const char *at = line.c_str() + line.find("((") + 1, *end = line.c_str() + line.size();
    while (*at != ')') {
        double x = 0, y = 0;
        at = std::from_chars(at + 1, end, x).ptr;
        at = std::from_chars(at + 1, end, y).ptr;
        ring.emplace_back(x, y);
    }
    ring.pop_back();
    return ring;
}

template <typename... Numbers>
static void add_record(std::string &out, const char *kind, Numbers... numbers)
{
    char text[32];
    out.append(kind);
    (out.append(1, ' ').append(text, std::to_chars(text, text + sizeof text, numbers).ptr - text),
     ...);
    out.push_back('\n');
}

static void triangulate(const Ring &ring)
{
    using Face = CGAL::Constrained_triangulation_face_base_2<
        Fast, CGAL::Triangulation_face_base_with_info_2<bool, Fast>>;
    using Structure = CGAL::Triangulation_data_structure_2<
        CGAL::Triangulation_vertex_base_with_info_2<size_t, Fast>, Face>;
    using Mesh = CGAL::Constrained_Delaunay_triangulation_2<Fast, Structure>;
    std::string out;
    std::vector<std::pair<Fast::Point_2, size_t>> points;
    for (const auto &p : ring) {
        add_record(out, "corner", points.size(), p.x(), p.y());
        points.emplace_back(p, points.size());
    }
    Mesh mesh;
    mesh.insert(points.begin(), points.end()); // in bulk, which sorts them in space
    std::vector<Mesh::Vertex_handle> corners(ring.size());
    for (auto vertex : mesh.finite_vertex_handles())
        corners[vertex->info()] = vertex;
    for (size_t i = 0; i < corners.size(); i++)
        mesh.insert_constraint(corners[i], corners[(i + 1) % corners.size()]);

    for (auto face : mesh.all_face_handles())
        face->info() = true;
    for (std::vector<Mesh::Face_handle> outside{mesh.infinite_face()}; !outside.empty();) {
        Mesh::Face_handle face = outside.back();
        outside.pop_back();
        for (int i = 0; face->info() && i < 3; i++)
            if (!face->is_constrained(i))
                outside.push_back(face->neighbor(i));
        face->info() = false;
    }
    for (auto face : mesh.finite_face_handles())
        if (face->info())
            add_record(out, "triangle", face->vertex(0)->info(), face->vertex(1)->info(),
                       face->vertex(2)->info());
    std::cout << out;
}

using Arrangement = CGAL::Arrangement_2<CGAL::Arr_segment_traits_2<Exact>>;

static void arrange(const Ring &ring, Arrangement &shape)
{
    std::vector<Exact::Segment_2> edges;
    for (size_t i = 0; i < ring.size(); i++) {
        const auto &a = ring[i], &b = ring[(i + 1) % ring.size()];
        edges.emplace_back(Exact::Point_2(a.x(), a.y()), Exact::Point_2(b.x(), b.y()));
    }
    CGAL::insert_non_intersecting_curves(shape, edges.begin(), edges.end());
}

static void look_from_points(const Ring &ring, const char *path)
{
    Arrangement shape;
    arrange(ring, shape);
    CGAL::Triangular_expansion_visibility_2<Arrangement> visibility(shape);
    auto inside = shape.faces_begin();
    while (inside->is_unbounded())
        ++inside;
    std::ifstream points(path);
    size_t total = 0;
    for (double x = 0, y = 0; points >> x >> y;) {
        Arrangement seen;
        visibility.compute_visibility(Exact::Point_2(x, y), Arrangement::Face_const_handle(inside),
                                      seen);
        total += seen.number_of_vertices();
    }
    std::cout << total << '\n';
}

static void look_from_each_corner(const Ring &ring)
{
    Arrangement shape;
    arrange(ring, shape);
    CGAL::Triangular_expansion_visibility_2<Arrangement> visibility(shape);
    size_t total = 0;
    for (auto edge = shape.halfedges_begin(); edge != shape.halfedges_end(); ++edge) {
        if (edge->face()->is_unbounded())
            continue;
        Arrangement seen;
        visibility.compute_visibility(edge->target()->point(),
                                      Arrangement::Halfedge_const_handle(edge), seen);
        total += seen.number_of_vertices();
    }
    std::cout << total << '\n';
}

int main(int argc, char **argv)
try {
    std::string mode = argc > 1 ? argv[1] : "";
    if (argc != (mode == "isovists" ? 3 : 2)) {
        std::cerr << "usage: cgal triangulate|visibility|isovists FILE <SHAPES\n";
        return 2;
    }
    std::ios::sync_with_stdio(false);
    for (std::string line; std::getline(std::cin, line);) {
        if (line.find("((") == std::string::npos)
            continue;
        if (mode == "isovists")
            look_from_points(read_ring(line), argv[2]);
        else
            (mode == "triangulate" ? triangulate : look_from_each_corner)(read_ring(line));
    }
    return 0;
} catch (const std::exception &error) {
    std::cerr << "cgal: " << error.what() << '\n';
    return 1;
} catch (...) {
    std::cerr << "cgal: failed\n";
    return 1;
}
