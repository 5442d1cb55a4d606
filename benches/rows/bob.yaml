source: site
runtime: true
script_texts: texts.txt
