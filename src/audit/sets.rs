//! Items that are joined to each other, directly or through others.

pub struct Sets {
    /// For each item, an earlier one that it is joined to, or else itself.
    earlier: Vec<usize>,
}

impl Sets {
    pub fn apart(count: usize) -> Self {
        Self { earlier: (0..count).collect() }
    }

    pub fn join(&mut self, one: usize, other: usize) {
        let [one, other] = [self.first_of(one), self.first_of(other)];
        self.earlier[one.max(other)] = one.min(other);
    }

    /// The first item in the same set.
    pub fn first_of(&mut self, mut item: usize) -> usize {
        while self.earlier[item] != item {
            self.earlier[item] = self.earlier[self.earlier[item]];
            item = self.earlier[item];
        }
        item
    }
}
