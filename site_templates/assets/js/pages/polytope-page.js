// Brings the picture on a polytope's static page to life.
"use strict";
Smooth.viewer(document.getElementById("viewer"));
