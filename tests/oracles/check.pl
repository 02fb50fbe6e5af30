# Loads our exports from the current folder, and prints what polymake computes from their points alone.
use application "fan";

sub same_rows { join("|", sort map { "$_" } @{rows($_[0])}) eq join("|", sort map { "$_" } @{rows($_[1])}) }

sub cones {
    my $rays = primitive($_[0]->RAYS);
    join("|", sort map { join(",", sort map { "" . $rays->row($_) } @$_) } @{rows($_[0]->MAXIMAL_CONES)});
}

open(my $file, "<", "barycenters.txt") or die;
chomp(my @barycenters = <$file>);

for my $label (@ARGV) {
    for my $suffixes (["xml", "fan.xml"], ["poly", "fan"]) {
        my ($stored, $fan) = map { load("$label.$_") } @$suffixes;
        my $p = new polytope::Polytope(POINTS => $stored->VERTICES);
        my $agrees = same_rows($p->VERTICES, $stored->VERTICES)
            && same_rows(primitive($p->FACETS), $stored->FACETS)
            && same_rows($p->LATTICE_POINTS, $stored->LATTICE_POINTS_GENERATORS->[0])
            && cones(normal_fan($p)) eq cones($fan)
            && !grep { $p->$_ != $stored->$_ }
                qw(SMOOTH CONE_DIM CONE_AMBIENT_DIM N_LATTICE_POINTS N_INTERIOR_LATTICE_POINTS LATTICE_VOLUME);
        $agrees &&= $p->CENTROID->slice(range_from(1)) == new Vector(shift @barycenters) if $suffixes->[0] eq "xml";
        my $index = $p->GORENSTEIN ? $p->GORENSTEIN_INDEX : "None";
        print join(" ", $label, $agrees ? "agrees" : "differs", $p->N_LATTICE_POINTS, $p->LATTICE_VOLUME, $index, $p->F_VECTOR), "\n";
    }
}
for my $file ("all.xml", "all.poly") {
    print join(" ", $file, map { $_->N_VERTICES } @{load_data($file)}), "\n";
}
for my $file ("all.fan.xml", "all.fan") {
    print join(" ", $file, map { $_->N_MAXIMAL_CONES } @{load_data($file)}), "\n";
}
save(new polytope::Polytope(polytope::cube(3, 0)), "saved.poly");
save(normal_fan(polytope::simplex(2, 3)), "saved.fan");
