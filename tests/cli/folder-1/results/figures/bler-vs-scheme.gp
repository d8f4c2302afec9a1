# shapelink draws bler-vs-scheme.svg and bler-vs-scheme.pdf with this script, and overwrites it.
# To restyle, edit the part after the data and run in this folder: gnuplot bler-vs-scheme.gp
reset

$data1 << END
# x y low high

END
$limits1 << END
# x high, where there were no errors
0 0.657619773
1 0.657619773
END

width = 400.0; height = 308.0  # in points
set encoding utf8
set lmargin at screen 58 / width
set rmargin at screen 384 / width
set border linewidth 0.8
set tics scale 0.7
set errorbars 0.6
set pointintervalbox 0.01  # or error bars blank out their markers
set grid back linecolor rgb "#d8d8d8" linewidth 0.5 dashtype solid, linecolor rgb "#eeeeee" linewidth 0.4 dashtype solid
set key noenhanced Left reverse samplen 3.5
set key at screen 0.5, 21 / height center top vertical maxrows 1
set xrange [-0.6:1.6]
set xtics noenhanced ("BGMD" 0, "UCD" 1)
set grid noxtics
set xtics scale 0
set boxwidth 0.45

do for [format in "svg pdf"] {
  if (format eq "svg") {
    set terminal svg size width, height dynamic font "Helvetica,11" background "white"
    marker = 0.75; lift = 0.5; nudge = 1.2
    set key width -4
  } else {
    set terminal pdfcairo size width / 72, height / 72 font "Helvetica,11" fontscale 0.75 linewidth 1.8 dashlength 2
    marker = 0.85; lift = 0.3; nudge = 0.5
    set key width -2
  }
  set output "bler-vs-scheme." . format
  set style line 1 linecolor rgb "#0060a8" linewidth 1.2 dashtype solid pointtype 7 pointsize 1 * marker
  set tmargin at screen 296 / height
  set bmargin at screen 66 / height
  set format x "%g"
  set xlabel "Scheme" noenhanced offset 0, lift
  set ylabel "BLER" offset nudge, 0
  set yrange [0.01:1]
  set logscale y
  set format y "10^{%T}"
  set mytics 10
  set grid mytics
  plot \
    $data1 using 1:2:3:4 with yerrorbars linecolor rgb "#0060a8" linewidth 0.7 pointsize 0.01 notitle, \
    $data1 using 1:2 with points linestyle 1 title "", \
    $limits1 with points linecolor rgb "#0060a8" pointtype 10 pointsize marker notitle, \
    keyentry with points linecolor rgb "black" pointtype 10 pointsize marker title "No errors: 95% upper limit"
  unset output
}
