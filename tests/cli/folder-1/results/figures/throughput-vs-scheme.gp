# shapelink draws throughput-vs-scheme.svg and throughput-vs-scheme.pdf with this script, and overwrites it.
# To restyle, edit the part after the data and run in this folder: gnuplot throughput-vs-scheme.gp
reset

$data1 << END
# x y low high
0 0.848 0.290338433 0.848
1 0.848 0.290338433 0.848
END

width = 400.0; height = 293.0  # in points
set encoding utf8
set lmargin at screen 58 / width
set rmargin at screen 384 / width
set border linewidth 0.8
set tics scale 0.7
set errorbars 0.6
set pointintervalbox 0.01  # or error bars blank out their markers
set grid back linecolor rgb "#d8d8d8" linewidth 0.5 dashtype solid, linecolor rgb "#eeeeee" linewidth 0.4 dashtype solid
set key noenhanced Left reverse samplen 3.5
set xrange [-0.6:1.6]
set xtics noenhanced ("BGMD" 0, "UCD" 1)
set grid noxtics
set xtics scale 0
set boxwidth 0.45

do for [format in "svg pdf"] {
  if (format eq "svg") {
    set terminal svg size width, height dynamic font "Helvetica,11" background "white"
    marker = 0.75; lift = 0.5; nudge = 1.2
    set key width 2
  } else {
    set terminal pdfcairo size width / 72, height / 72 font "Helvetica,11" fontscale 0.75 linewidth 1.8 dashlength 2
    marker = 0.85; lift = 0.3; nudge = 0.5
    set key width 2
  }
  set output "throughput-vs-scheme." . format
  set style line 1 linecolor rgb "#0060a8" linewidth 1 dashtype solid pointtype 7 pointsize 1 * marker
  set tmargin at screen 281 / height
  set bmargin at screen 51 / height
  set format x "%g"
  set xlabel "Scheme" noenhanced offset 0, lift
  set ylabel "Throughput (Mbit/s)" offset nudge, 0
  set yrange [0:0.90736]
  set ytics 0.2
  plot \
    $data1 using 1:2 with boxes linestyle 1 fillstyle solid 0.85 title "", \
    $data1 using 1:2:3:4 with yerrorbars linecolor rgb "black" pointsize 0.01 notitle
  unset output
}
