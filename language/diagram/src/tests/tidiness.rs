//! What must be true of every picture.

use rustc_hash::FxHashMap;

use crate::geometry::{Direction, Point, Rect};
use crate::picture::Picture;

pub(super) fn check(picture: &Picture) -> Result<(), String> {
    let nodes = &picture.diagram.nodes;
    let places = &picture.places;
    let ensure = |holds: bool, fault: &str, at: Point| {
        holds.then_some(()).ok_or_else(|| format!("{fault} at {at:?}"))
    };
    let page = Rect::spanning(Point::default(), picture.end);
    let mut solids = FxHashMap::default();
    for (id, place) in places.iter().enumerate() {
        let corner = place.rect.corner();
        ensure(page.union(place.rect) == page, "a box is off the page", corner)?;
        ensure(
            !places[..id].iter().any(|other| other.rect.overlaps(place.rect)),
            "boxes overlap",
            corner,
        )?;
        let rows = [&[1][..], &place.rows, &[place.rect.height() - 1]].concat();
        ensure(
            place.rows.is_empty() || rows.is_sorted_by(|a, b| a < b),
            "bindings overlap",
            corner,
        )?;
        solids
            .extend(place.solids(&nodes[id]).into_iter().flat_map(Rect::cells).map(|at| (at, id)));
    }

    let pointers = nodes.iter().map(|node| node.targets().chain(node.environment()).count());
    ensure(pointers.sum::<usize>() == picture.arrows.len(), "an arrow is missing", picture.end)?;
    let mut lines = FxHashMap::default();
    for arrow in &picture.arrows {
        let (head, direction) = arrow.head();
        let pointed_at = solids.get(&(head + direction.step()));
        ensure(pointed_at == Some(&arrow.to), "an arrow misses its target", head)?;
        let mut outside = arrow.path.iter().skip_while(|at| solids.get(at) == Some(&arrow.from));
        let trespass = outside.find(|at| solids.contains_key(at) || !page.contains(**at));
        ensure(trespass.is_none(), "an arrow goes through a box", *trespass.unwrap_or(&head))?;
        for step in arrow.path.windows(2) {
            let direction = Direction::between(step[0], step[1]);
            ensure(step[0] + direction.step() == step[1], "an arrow jumps", step[0])?;
            for &at in step {
                let target = *lines.entry((at, direction.is_horizontal())).or_insert(arrow.to);
                ensure(target == arrow.to, "arrows to different nodes share a stretch", at)?;
            }
        }
    }
    Ok(())
}
