#!/usr/bin/env bash
# Tables as planners have them are read rightly, and each guess is told. Takes the path of dcsolve.
set -euo pipefail

# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/common.sh"

# On a line at 0, 3 and 10, with weights 1, 2 and 9. Unweighted, b is best with 10, and weighted c
# with 10 + 14 = 24.
weights_are_found_by_their_words_or_offered() {
    for heading in POP2010 'Total Population' estimated_population 'Annual demand' households \
        TotPop n_patients 'Calls (2023)' Einwohner; do
        table t.csv "name,x,y,$heading" a,0,0,1 b,3,0,2 c,10,0,9
        best t.csv 24, c && says "The column \\\"$heading\\\" was taken for the weights"
    done
    for heading in pop_density altitude mouths; do
        table t.csv "name,x,y,$heading" a,0,0,1 b,3,0,2 c,10,0,9
        best t.csv 10, b && says "\\\"$heading\\\" was not used" "--weight-column (perhaps"
    done
    table t.csv name,x,y,pop_1990,pop_2020,note a,0,0,1,1,p b,3,0,2,1,q c,10,0,9,1,r
    refused t.csv && says '--weight-column for the weights (one of "pop_1990", "pop_2020")'
    run 0 t.csv --problem center -k 1 && says 'columns "pop_1990", "pop_2020", "note" were not used'
    table t.csv name,x,y,POP_EST a,0,0,1 b,3,0,2 c,10,0,9 d,1,0,-99
    best t.csv 24, c && says 'No weight is given for 1 client'
    table t.csv name,x,y,households a,0,0,9 b,3,0,1 c,10,0,1
    table c.csv name,demand a,1 b,2 c,9
    best t.csv 24, c --clients c.csv && says 'replace those of the main table'
}

# A degree of a great circle is 111.195 km.
coordinates_are_found_by_words_and_values() {
    for headings in POINT_X,POINT_Y 'X Coordinate,Y Coordinate' x_km,y_km utmX,utmY; do
        table t.csv "name,$headings" a,0,5 b,3,5 c,10,5 && best t.csv 10, b
    done
    for headings in centroid_lat,centroid_lon INTPTLAT,INTPTLON Latitud,Longitud lat_dd,long_dd; do
        table t.csv "name,$headings" a,0,5 b,3,5 c,10,5 && best t.csv 1111.9 b
    done
    table t.csv name,p,q a,48.1372,11.5756 b,48.3705,10.8978 c,49.4521,11.0767
    refused t.csv && says '--latitude-column for the latitudes (likely "p")' '(likely "q")'
    table t.csv name,p,q a,100,5000 b,300,5100 c,200,5200
    run 0 t.csv --problem median -k 1 && says 'may be no sites: "p", "q"'
    table t.csv name,East,North a,1000,5000 b,6000,5200
    refused t.csv && says '--x-column for the x coordinates (likely "East")'
    table t.csv x,y 0,0 NA,NA 3,0 10,0 && best t.csv 10, 3
    table t.csv 'client,Depot X,Depot Y' a,1,5 b,2,1 && best t.csv 3, 'Depot X'
    table t.csv X,Y,name 5.5,0.5,a 5.5,3.5,b 5.5,10.5,c
    best t.csv 10, b && says 'look like degrees' '--latitude-column to \"Y\"'
    best t.csv 1111.9 b --latitude-column Y --longitude-column X && says '"notes": []'
    table s.csv X,Y,name 5.5,0.5,a && table t.csv name,lat,lon p,1.5,5.5
    best t.csv 111.19 a --sites s.csv
    table t.csv name,lat,lon a,0,5 lost,, b,3,5 c,10,5
    best t.csv 1111.9 b && says '1 row left out' 'line 3'
}

geometry_comes_as_wkt() {
    table t.csv WKT,name 'POINT (5 0),a' 'SRID=4326;Point Z (5 3 99),b' '"MULTIPOINT ((5 10))",c' \
        'POINT EMPTY,d'
    best t.csv 1111.9 b && says '1 row left out'
    best t.csv 10, b --x-column WKT
    # A square of 4 x 4 about (2, 2), less one of 2 x 2 about (1, 1), has its centroid at 7/3.
    table t.csv name,geom 'a,"POLYGON ((0 0,4 0,4 4,0 4,0 0),(0 0,2 0,2 2,0 2,0 0))"' \
        'b,"MULTIPOLYGON (((0 999,0 1001,2 1001,2 999,0 999)),((4 999,6 999,6 1001,4 1001,4 999)))"'
    best t.csv 997.66688 a --force a && says centroid plane
    echo 'c,POINT (1' >>t.csv
    refused t.csv && says 'line 4' 'expected a point'
}

# Site 1 costs 3 + 9, and site 2 costs 7 + 1.
exports_of_pairs_need_no_flags() {
    table t.csv origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost \
        1,1,1,1,1,3 1,2,1,5,1,7 2,1,8,0,1,9 2,2,0,1,0,1
    best t.csv 8, 2 && says '\"entry_cost\", \"network_cost\", \"exit_cost\" were not used'
    table t.csv OID,Name,OriginID,DestinationID,DestinationRank,Total_Minutes,Total_Miles \
        1,a-p,1,1,1,3,1 2,a-q,1,2,2,7,9 3,b-q,2,2,1,1,9 4,b-p,2,1,2,9,1
    best t.csv 8, 2 && says '\"Total_Minutes\" was taken for the distances'
    table t.csv ,from_id,to_id,travel_time_p25,travel_time_p50 0,a,1,0,3 1,a,2,9,7 2,b,1,0,9 3,b,2,9,1
    best t.csv 8, 2
    table t.csv from_depot,to_town,drive_time,orders 1,a,3,1 2,a,7,1 1,b,9,2 2,b,1,2
    best t.csv 9, 2 && says '\"orders\" was taken for the weights'
    table t.csv site,client,km,trips 1,a,3,1 2,a,7,4 1,b,9,2 2,b,1,2
    best t.csv 8, 2 && says '\"trips\" was not used'
    { echo from,to,km && printf 'd,c%d,1\n' {1..12}; } >t.csv
    refused t.csv && says '--site-column (likely "from")'
}

one_error_names_every_flag() {
    table t.csv wer,wo,a,b p,S,1.5,2.5 q,S,2.5,1.5 r,S,1.5,1.5 p,T,1.5,2.5
    run 1 t.csv --problem cover
    says '--site-column for the sites (likely "wo")' '--client-column for the clients (likely "wer")' \
        '--cost-column for the distances (perhaps "a", "b")' 'needs --radius'
}

a_matrix_has_only_sites_for_sites() {
    table t.csv zone,North,South,patients a,3,7,1 b,9,1,2 && best t.csv 9, South
    best t.csv 8, South --weight-column none && says '\"patients\" was not used'
    for corner in zone LSOA_code PLZ; do
        table t.csv "$corner,Site 1,Site 2" 2,30,70 1,90,10 && best t.csv 80, 'Site 2'
    done
    table t.csv ,zone,A,B 0,2,30,70 1,1,90,10 && best t.csv 80, B && says '"clients": ["2", "1"]'
    table t.csv ,town,A,B 0,p,30,70 1,q,90,10 && best t.csv 80, B && says '"clients": ["p", "q"]'
    table t.csv 'code,name,Site 1,Site 2' E1,p,30,70 E2,q,90,10 && best t.csv 80, 'Site 2'
    table t.csv 'town,Site 1,Site 2,mouths' p,3,7,1 q,9,1,2
    best t.csv 3, mouths && says 'may be no sites: \"mouths\"'
    table t.csv 'town,Site 1,Site 2,mouths' p,30,70,1 q,90,10,2 r,50,50,3
    refused t.csv && says '"mouths" is unlike the sites' --weight-column
    best t.csv 6, mouths --shape matrix
    table t.csv Gebiet,P,Q 2,30,70 1,90,10 3,50,50 && refused t.csv && says --row-names
    table t.csv 'zone,Elderly population,P,Q' a,1,3,7 b,2,9,1 && best t.csv 9, Q
    table t.csv 'town,Patients First,Pop Inn' p,3,7 q,9,1
    best t.csv 8, 'Pop Inn'
}

# P costs 10 + 3 + 18, Q costs 20 + 7 + 2, and both 30 + 3 + 2.
the_textbook_layout_is_read_either_way() {
    table t.csv 'Plant,a,b,Fixed cost,Capacity' P,3,9,10,5 Q,7,1,20,2 Demand,1,2
    table u.csv ,P,Q,Demand a,3,7,1 b,9,1,2 'Fixed costs,10,20,' Capacity,5,2,
    for file in t.csv u.csv; do
        run 0 $file --problem location --json
        says '"value": 29,' '["Q"]' 'exceeded at 1 site: \"Q\" has a load of 3 and a capacity of 2'
    done
    table t.csv depot,a,b P,3,9 Q,7,1
    refused t.csv && says '--shape to transposed'
    best t.csv 8, Q --shape transposed
}

# From a, b and c, the others are 5, 4 and 7 away.
charts_are_completed() {
    table 1.csv ,a,b,c a,0,, b,1,0, c,4,3,0
    table 2.csv ,a,b,c a,-,1,4 b,,-,3 c,,,-
    table 3.csv ,a,b,c a,0 b,1,0 c,4,3,0
    table 4.csv ,a,b,c a,0,0,0 b,1,0,0 c,4,3,0
    table 5.csv ,a,b,c a,,1,4 b,1,,3 c,4,3,
    table 6.csv from,to,km a,b,1 a,c,4 b,c,3
    table 7.csv InputID,TargetID,Distance a,b,1 a,c,4 b,a,1 b,c,3 c,a,4 c,b,3
    table 8.csv ,a,b b,1 c,4,3
    table 9.csv ,b,c a,1,4 b,,3
    for file in [1-9].csv; do
        best "$file" 4, b && lacks '"notes": []'
    done
    tr abc 123 <7.csv | sed 1s/.*/from,to,km/ >t.csv && best t.csv 4, 2
    table t.csv site,client,km 1,2,5 1,3,5 2,1,1 2,3,1 1,4,1 2,4,1
    run 0 t.csv --problem median -k 1 && says 'no solution' 'different places'
}

marks_for_no_route_are_named() {
    for mark in NA NULL N/A nan '' - None '#N/A'; do
        table t.csv from,to,time a,P,3 "a,Q,$mark" b,P,9 b,Q,1
        table u.csv zone,P,Q "a,3,$mark" b,9,1
        for file in t.csv u.csv; do
            refused $file && says "column 3 (\"$mark\")" '--empty-cells to unusable'
            best $file 12, P --empty-cells unusable
        done
    done
    table t.csv zone,P,Q a,3,-1 b,9,1
    best t.csv 0, Q && says 'Negative distances' --empty-cells
    best t.csv 12, P --empty-cells unusable && says '-1 was taken to mean'
    table t.csv zone,P,Q a,3,99999 b,9,1 && best t.csv 12, P && says 'The distance 99999'
}

names_are_the_files_own() {
    table t.csv stop_no,x,y 2,0,0 3,3,0 7,10,0 && best t.csv 10, 3 && best t.csv 13, 2 --force 2
    table t.csv city,state,x,y Troy,NY,0,0 Troy,MI,3,0 Ames,IA,10,0 && best t.csv 10, 'Troy (MI)'
    table t.csv name,x,y a,0,0 a,3,0 'a (2),10,0' && best t.csv 10, 'a (3)'
    table t.csv name,x,y,demand a,0,0,1 c,10,0,4 b,3,0,2 c,10,0,5
    best t.csv 24, c && says 'were added up' '"clients": ["a", "c", "b"]'
    # The second table spells each letter and its marks apart.
    table t.csv zone,P,Q $'Hu\xE1\xBA\xBF,3,7' $'\xED\x95\x9C,9,1'
    table c.csv name,weight $'Hue\xCC\x82\xCC\x81,5' $'\xE1\x84\x92\xE1\x85\xA1\xE1\x86\xAB,1'
    best t.csv 24, P --clients c.csv && says Unicode
    table t.csv $'zone,Le\xC3\xB3n,Co\xCC\x81rdoba,Q' a,3,7,1 b,9,2,1
    best t.csv 12, $'Le\xC3\xB3n' --force $'Leo\xCC\x81n'
    best t.csv 12, $'Le\xC3\xB3n' --forbid $'Q,C\xC3\xB3rdoba'
    run 2 t.csv --problem median -k 1 --force Leon
    table t.csv City,ParentName,OrganisationName,x,y Troy,T,Mill,0,0 Troy,T,Park,3,0 Ames,T,Hill,10,0
    best t.csv 10, Park && says '\"OrganisationName\" was taken for the names'
    table t.csv city,mayor_name,x,y Troy,Ann,0,0 Ames,Bo,3,0 Reno,Cy,10,0 && best t.csv 10, Ames
}

further_tables_may_be_partial_or_several() {
    table t.csv zone,P,Q,R a,3,7,5 b,9,1,5 c,1,9,5
    table c.csv zone,calls a,1 b,2 && best t.csv 9, Q --clients c.csv && says 'the first is \"c\"'
    table c.csv zone,calls a,1 b,1 c, b,1 && best t.csv 9, Q --clients c.csv
    table c.csv zone a b b && best t.csv 9, Q --clients c.csv && says 'as it has lines'
    table c.csv id,area,mouths 1,a,1 2,b,2 3,c,0 && best t.csv 9, Q --clients c.csv
    table c.csv zone,calls a,1 B,2 && refused t.csv --clients c.csv && says 'the client "b"'
    table s.csv site R Q && best t.csv 15, R --sites s.csv && says 'left out (1, the first \"P\")'
    table s.csv site R q && refused t.csv --sites s.csv && says 'the site "P"'
    table t.csv name,x,y a,0,0 b,3,0 c,10,0
    table 1.csv name,x,y Old,2,0 && table 2.csv name,x,y,rent New,9,0,4 && table 3.csv name c
    best t.csv 11, Old --sites 1.csv --sites 2.csv --sites 3.csv
    run 0 t.csv --problem location --sites 2.csv --sites 1.csv --json
    says '"value": 8,' 'No fixed cost is given for 1 site'
}

a_repeated_flag_adds_up_or_is_refused() {
    table t.csv name,x,y a,0,0 b,3,0 c,10,0
    best t.csv 17, c --forbid a --forbid b -k1 --problem=median
    run 2 t.csv --problem median -k 1 -k 2 && says '-k is given twice, as "1" and as "2"'
    run 2 t.csv --problem cover --radius 1 --set radius=2 && says 'radius is given twice'
}

sites_may_have_any_names() {
    for sites in D,O Depot,Town Eilat,Ashkelon Price,Target; do
        for corner in name from; do
            table t.csv "$corner,$sites,Z" a,3,7,9 b,3,7,2 c,9,1,9 d,9,1,9
            best t.csv 16, "${sites#*,}"
        done
    done
    table t.csv Depot,Store,Plant 3,7,9 9,1,9 && best t.csv 8, Store
}

names_may_stand_in_any_column() {
    table t.csv P,Q,zone 30,70,2 90,10,1 && best t.csv 80, Q && says '"clients": ["2", "1"]'
    table t.csv P,Q,town 30,70,a 90,10,b && best t.csv 80, Q && says '"clients": ["a", "b"]'
    table t.csv town,id,P,Q,remark a,1,30,70,x b,2,90,10,y
    best t.csv 80, Q && says '\"id\", \"remark\" were not used'
    table t.csv P,Q, 30,70,0 90,10,1 && refused t.csv && says 'has no name'
    table t.csv 0,1,2 3.5,7.5,9 9.5,1.5,9 9,1,9 && best t.csv 10, 1
    table t.csv shop_id,city,x,y s1,Troy,0,0 s2,Troy,3,0 s3,Troy,10,0 && best t.csv 10, s2
}

other_tables_do_not_pass_in_silence() {
    table t.csv from,to,km a,b,1 b,a,1 b,c,2 c,b,2 c,d,4 d,c,4
    run 0 t.csv --problem median -k 2 && says "If the lines are a network's links"
    table t.csv from,to,km a,b,1 a,c,4 b,c,3 && best t.csv 4, b && lacks network
    table t.csv supply_id,doctors p,3 q,1 && best t.csv 4, doctors && says 'needs coordinates'
    table t.csv id,store_name,street,city,zip s1,Aldi,p,Troy,1 s2,Aldi,q,Ames,2 s3,Aldi,r,Troy,1
    run 1 t.csv --problem median && says --x-column 'needs -k'
    table t.csv name,lat,lon a,0.335,1.274 b,0.499,1.347
    run 0 t.csv --problem median -k 1 && says 'look like radians'
    table t.csv 4,2,16 1,5,9 2,6,18 3,4,7 7,5,2 5,6,1 6,1,4
    run 0 t.csv --problem median -k 1 && says 'Each column was taken for a site'
}

summaries_are_neither_sites_nor_clients() {
    for last in Min:3:1 'Nearest (km):3:1' Average:5:5 max:7:9 'Total time:10:10'; do
        IFS=: read -r heading one other <<<"$last"
        table t.csv "zone,P,Q,$heading" "a,3,7,$one" "b,9,1,$other"
        refused t.csv && says "\"$heading\" seems to be no site"
    done
    table t.csv zone,Min,P,Q a,3,3,7 b,1,9,1 && refused t.csv && says '"Min" seems to be no site'
    table t.csv zone,P,Q a,3,7 b,9,1 c,1,3 Mean,4.3,3.7
    refused t.csv && says '"Mean" seems to be no client'
    table t.csv zone,Ann,Bo,Max a,3,7,2 b,9,1,2 && best t.csv 4, Max && says '"notes": []'
    table t.csv 'zone,P (min),Q (min),R (min)' a,3,7,5 b,9,1,5 && best t.csv 8, 'Q (min)'
    table t.csv zone,P,Q,kortste {a,b,c,d},3,7,3 {e,f,g,h},9,1,1
    best t.csv 16, kortste && says "are the least of the others'"
}

figures_of_places_are_no_distances() {
    table t.csv 'town,Density,Median Age,Household Size' a,30,41,2.5 b,50,39,3.1 c,9,44,2.2
    refused t.csv && says 'seem to describe the places' '"Median Age"'
    best t.csv 7.8 'Household Size' --shape matrix
    table t.csv code,radius_km,n_within,dist_to_nearest a,20,11,4 b,20,9,1 c,20,64,2
    refused t.csv && says 'seem to describe the places'
    table t.csv wijk,inkomen,huur,kamers a,30000,900,3 b,41000,1200,4 c,28000,700,2
    run 0 t.csv --problem median -k 1 && says 'too unlike for distances'
    table t.csv 'zone,Bay Area,Metro Area' a,3,7 b,9,1 && best t.csv 8, 'Metro Area'
    table t.csv zone,km_P,dist_Q a,3,7 b,9,1 && best t.csv 8, dist_Q
}

a_matrix_may_have_coordinates_too() {
    for axes in lat,lon x,y centroid_lat,centroid_lon; do
        table t.csv "zone,$axes,Site A,Site B" a,0.5,1,3,7 b,0.6,2,9,1
        best t.csv 8, 'Site B' && says '--shape to points'
        table t.csv "zone,$axes,Leeds,York" a,0.5,1,3,7 b,0.6,2,9,1
        best t.csv 8, York --shape matrix && says 'were not used'
    done
    table t.csv zone,X,Y,V,W a,3,7,9,9 b,9,1,9,9 && best t.csv 8, Y --shape matrix
    table t.csv zone,x,y,Leeds,York,Hull a,0,0,5,9,3 b,3,0,7,2,8 c,10,0,1,6,4
    best t.csv 10, b && says '--shape to matrix'
    table t.csv town,x,y,a,b,c a,0,0,0,4,9 b,3,0,4,0,8 c,10,0,9,8,0
    best t.csv 10, b && says '--shape to matrix'
    best t.csv 12, b --shape matrix
}

a_separator_within_cells_does_not_split_them() {
    table t.csv name,tags,x,y 'a,p;q,0,0' 'b,p;r,3,0' 'c,p|q;r,10,0' && best t.csv 10, b
    table t.csv 'Times, 2020' 'a;3,5;7' 'b;9,5;1' 'c;1;1' && run 0 t.csv --problem median -k 1
    says '2 possible sites and 3 clients'
    table t.csv 'Times, 2020' 'a;3,5;7' 'b;9,5;1' && run 0 t.csv --problem median -k 1
    says '2 possible sites and 2 clients'
}

summaries_are_neither_sites_nor_clients
figures_of_places_are_no_distances
a_matrix_may_have_coordinates_too
a_separator_within_cells_does_not_split_them
sites_may_have_any_names
names_may_stand_in_any_column
other_tables_do_not_pass_in_silence
weights_are_found_by_their_words_or_offered
coordinates_are_found_by_words_and_values
geometry_comes_as_wkt
exports_of_pairs_need_no_flags
one_error_names_every_flag
a_matrix_has_only_sites_for_sites
the_textbook_layout_is_read_either_way
charts_are_completed
marks_for_no_route_are_named
names_are_the_files_own
further_tables_may_be_partial_or_several
a_repeated_flag_adds_up_or_is_refused
