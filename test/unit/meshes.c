#include "test/unit/check.h"

#include "formats/gmsh.h"

static void two_triangles_give_a_square(void)
{
    char text[] = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n"
                  "4 0 1 0\n$EndNodes\n$Elements\n2\n1 2 0 1 2 3\n2 2 0 1 3 4\n$EndElements\n";
    struct polylines rings = {0};
    struct error err;
    REQUIRE(gmsh_parse(text, "t.msh", &rings, &err), &err);
    CHECK_NEAR(fabs(polyline_area(&rings.items[0])), 1, 0);
    polylines_free(&rings);
}

const struct test mesh_tests[] = {
    {"two triangles give a square", two_triangles_give_a_square},
    {0},
};
