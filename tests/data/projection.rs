// frustum projection, near 0.25, far 8000; right-handed, y up, reversed depth 0..1: clear to 0, compare with greater
const PROJECTION: glam::Mat4 = glam::Mat4::from_cols_array(&[
    1.25, 0.0, 0.0, 0.0,
    0.0, 1.6666666, 0.0, 0.0,
    0.5, 0.33333334, 3.1250976e-5, -1.0,
    0.0, 0.0, 0.2500078, 0.0,
]);
